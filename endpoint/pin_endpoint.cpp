#include "endpoint/pin_endpoint.hpp"

#include <objbase.h>

#include <limits>

#include "platform/wave_format.hpp"

namespace wasemu::endpoint {
namespace {

/// One period for the DMA to work in and one for the engine.
constexpr UINT32 least_periods = 2;
/// Beyond any buffer, and small enough to keep the arithmetic within 64 bits.
constexpr Hns longest_period = std::chrono::hours{1};
constexpr Bytes largest_request{std::numeric_limits<ULONG>::max()};

template <typename T>
HRESULT answer(T* out, T value) {
    if (!out) return E_POINTER;
    *out = value;
    return S_OK;
}

}  // namespace

HRESULT to_hresult(NTSTATUS status) {
    switch (status) {
        case STATUS_SUCCESS: return S_OK;
        case STATUS_INSUFFICIENT_RESOURCES: return E_OUTOFMEMORY;
        case STATUS_DEVICE_BUSY: return AUDCLNT_E_DEVICE_IN_USE;
        case STATUS_DEVICE_NOT_CONNECTED: return AUDCLNT_E_DEVICE_INVALIDATED;
        case STATUS_NO_MATCH: return AUDCLNT_E_UNSUPPORTED_FORMAT;
        default: return AUDCLNT_E_ENDPOINT_CREATE_FAILED;
    }
}

HRESULT PinEndpoint::GetFrameFormat(WAVEFORMATEX** format) {
    if (!format) return E_POINTER;
    const WAVEFORMATEXTENSIBLE wave = to_wave_format(format_);
    *format = static_cast<WAVEFORMATEX*>(CoTaskMemAlloc(sizeof(wave)));
    if (!*format) return E_OUTOFMEMORY;
    std::memcpy(*format, &wave, sizeof(wave));
    return S_OK;
}

HRESULT PinEndpoint::GetFramesPerPacket(UINT32* frames) {
    return ready() ? answer(frames, period_.u32()) : AEERR_NOT_INITIALIZED;
}

HRESULT PinEndpoint::GetLatency(HNSTIME* latency) {
    if (!ready()) return AEERR_NOT_INITIALIZED;
    return answer<HNSTIME>(latency, duration_of<Hns>(buffer_.size(), format_.rate, Round::nearest).count());
}

HRESULT PinEndpoint::SetStreamFlags(DWORD flags) {
    if (!read_device().valid) return AUDCLNT_E_DEVICE_INVALIDATED;
    const bool event_driven = (flags & AUDCLNT_STREAMFLAGS_EVENTCALLBACK) != 0;
    // The two modes need different kinds of buffer.
    if (ready() && event_driven != event_driven_) return AUDCLNT_E_ALREADY_INITIALIZED;
    event_driven_ = event_driven;
    return S_OK;
}

HRESULT PinEndpoint::SetEventHandle(HANDLE handle) {
    if (const HRESULT result = check_ready(); FAILED(result)) return result;
    if (!event_driven_) return AUDCLNT_E_EVENTHANDLE_NOT_EXPECTED;
    auto event = platform::event_from_handle(handle);
    if (!event) return E_INVALIDARG;
    if (event == event_) return S_OK;
    if (const HRESULT result = to_hresult(pin_.register_event(handle)); FAILED(result)) return result;
    if (event_) pin_.unregister_event(event_handle_);
    event_handle_ = handle;
    event_ = std::move(event);
    return S_OK;
}

void PinEndpoint::GetCurrentPadding(HNSTIME* padding, AE_CURRENT_POSITION* position) {
    const Reading device = read_device();
    const Cursor next = cursor(device);
    if (padding) *padding = next.padding.count();
    if (position) *position = describe(device, next);
}

HRESULT PinEndpoint::SetPinInactive() {
    const HRESULT result = check_ready();
    return FAILED(result) ? result : halt(KSSTATE_ACQUIRE);
}

HRESULT PinEndpoint::SetPinActive() {
    const HRESULT result = check_ready();
    return FAILED(result) || started_ ? result : to_hresult(pin_.set_state(KSSTATE_PAUSE));
}

HRESULT PinEndpoint::Start() {
    if (const HRESULT result = check_ready(); FAILED(result)) return result;
    if (started_) return AUDCLNT_E_NOT_STOPPED;
    if (event_driven_ && !event_) return AUDCLNT_E_EVENTHANDLE_NOT_SET;
    const HRESULT result = begin();
    started_ = SUCCEEDED(result);
    return result;
}

HRESULT PinEndpoint::Reset() {
    if (const HRESULT result = check_ready(); FAILED(result)) return result;
    if (started_) return AUDCLNT_E_NOT_STOPPED;
    const HRESULT result = to_hresult(pin_.set_state(KSSTATE_STOP));
    buffer_.silence(Frames{}, buffer_.size());
    last_position_ = Frames{};
    rewound();
    return result;
}

HRESULT PinEndpoint::Stop() {
    if (const HRESULT result = check_ready(); FAILED(result)) return result;
    return started_ ? halt(KSSTATE_PAUSE) : S_FALSE;
}

HRESULT PinEndpoint::SetBuffer(HNSTIME period, UINT32 coefficient) try {
    if (!read_device().valid) return AUDCLNT_E_DEVICE_INVALIDATED;
    if (ready()) return AUDCLNT_E_ALREADY_INITIALIZED;
    if (period <= 0 || Hns{period} > longest_period) return E_INVALIDARG;
    const Frames frames = frames_in(Hns{period}, format_.rate, Round::nearest);
    const UINT32 periods = std::max(coefficient, least_periods);
    // A pin notifies at most twice in a cycle.
    if (frames == Frames{} || (event_driven_ && periods > least_periods)) return E_INVALIDARG;
    const Bytes packet_size = format_.bytes(frames);
    if (packet_size > largest_request / periods) return E_OUTOFMEMORY;

    const Bytes wanted = packet_size * periods;
    std::span<std::byte> memory;
    const HRESULT result = to_hresult(pin_.allocate(wanted, event_driven_, memory));
    if (FAILED(result)) return result;
    if (memory.size() < wanted.size()) return AUDCLNT_E_ENDPOINT_CREATE_FAILED;
    // Longer halves would put the notifications off the period.
    if (event_driven_ && memory.size() != wanted.size()) return AUDCLNT_E_BUFFER_SIZE_NOT_ALIGNED;

    packet_.assign(packet_size.size(), format_.silence());
    buffer_ = driver::CyclicBuffer{memory, format_};
    period_ = frames;
    return S_OK;
} catch (const std::bad_alloc&) {
    return E_OUTOFMEMORY;
}

HRESULT PinEndpoint::GetRTCaps(BOOL* capable) {
    return answer<BOOL>(capable, TRUE);
}

HRESULT PinEndpoint::GetEventDrivenCapable(BOOL* capable) {
    if (!read_device().valid) return AUDCLNT_E_DEVICE_INVALIDATED;
    return answer<BOOL>(capable, pin_.supports_notifications());
}

HRESULT PinEndpoint::WriteExclusiveModeParametersToSharedMemory(UINT_PTR /*process*/, HNSTIME /*period*/,
                                                                HNSTIME /*duration*/, UINT32 /*coefficient*/,
                                                                UINT32* /*size*/, UINT_PTR* /*memory*/) {
    // The block's layout is not public, and there is no second process to share it with.
    return E_NOTIMPL;
}

PinEndpoint::Reading PinEndpoint::read_device() {
    const auto reading = pin_.position();
    if (!reading) return {last_position_, std::chrono::floor<Hns>(platform::now()), false};
    last_position_ = Frames{reading->u64PositionInBlocks};
    return {last_position_, Hns{static_cast<std::int64_t>(reading->u64QPCPosition)}};
}

AE_CURRENT_POSITION PinEndpoint::describe(const Reading& device, const Cursor& cursor) const {
    AE_CURRENT_POSITION position{};
    position.u64DevicePosition = device.position.size();
    position.u64StreamPosition = cursor.position.size();
    position.u64PaddingFrames = cursor.padding.size();
    position.hnsQPCPosition = device.time.count();
    position.f32FramesPerSecond = static_cast<float>(format_.rate);
    position.Flag = cursor.discontinuous ? POSITION_DISCONTINUOUS : POSITION_CONTINUOUS;
    if (!device.valid || !ready()) position.Flag = POSITION_INVALID;
    return position;
}

HRESULT PinEndpoint::check_ready() {
    if (!read_device().valid) return AUDCLNT_E_DEVICE_INVALIDATED;
    return ready() ? S_OK : AEERR_NOT_INITIALIZED;
}

HRESULT PinEndpoint::halt(KSSTATE state) {
    if (started_) pausing();
    started_ = false;
    return to_hresult(pin_.set_state(state));
}

}  // namespace wasemu::endpoint
