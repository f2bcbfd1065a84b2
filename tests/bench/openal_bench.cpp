// The stack's peer: OpenAL Soft's mixer alone, on a loopback device. Its sources loop a buffer that is
// already in place, so it has no calls and no copy to make for a stream.
#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>

#include <array>

#include "tests/bench/workload.hpp"

namespace wasemu::test {
namespace {

void openal(benchmark::State& state) {
    const auto count = static_cast<ALsizei>(state.range(0));
    ALCdevice* device = alcLoopbackOpenDeviceSOFT(nullptr);
    // clang-format off
    const std::array<ALCint, 15> attributes{
        ALC_FORMAT_CHANNELS_SOFT, ALC_STEREO_SOFT,  ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT,  ALC_FREQUENCY, 48'000,
        ALC_STEREO_SOURCES, count,  ALC_HRTF_SOFT, ALC_FALSE,  ALC_OUTPUT_LIMITER_SOFT, ALC_FALSE,
        ALC_MAX_AUXILIARY_SENDS, 0,  0};
    // clang-format on
    ALCcontext* context = alcCreateContext(device, attributes.data());
    alcMakeContextCurrent(context);

    ALuint buffer = 0;
    alGenBuffers(1, &buffer);
    alBufferData(buffer, AL_FORMAT_STEREO_FLOAT32, sound().data(), static_cast<ALsizei>(sound().size_bytes()),
                 48'000);
    std::vector<ALuint> sources(static_cast<std::size_t>(count));
    alGenSources(count, sources.data());
    for (const ALuint source : sources) {
        alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
        alSourcei(source, AL_LOOPING, AL_TRUE);
        alSourcei(source, AL_DIRECT_CHANNELS_SOFT, AL_TRUE);  // No panning: its fastest path.
    }
    alSourcePlayv(count, sources.data());

    Samples out(std::size_t{2} * period_frames);
    for ([[maybe_unused]] auto period : state) alcRenderSamplesSOFT(device, out.data(), period_frames);
    if (alGetError() != AL_NO_ERROR || out.back() == 0) state.SkipWithError("OpenAL did not play");

    alDeleteSources(count, sources.data());
    alDeleteBuffers(1, &buffer);
    alcMakeContextCurrent(nullptr);
    alcDestroyContext(context);
    alcCloseDevice(device);
}

BENCHMARK(openal)->Arg(1)->Arg(32)->Apply(repeat_briefly);

}  // namespace
}  // namespace wasemu::test
