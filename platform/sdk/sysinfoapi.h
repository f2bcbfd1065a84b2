// What audio programs need from this header is in winbase.h.
#ifndef WASEMU_SYSINFOAPI_H
#define WASEMU_SYSINFOAPI_H

#include <winbase.h>

#endif
