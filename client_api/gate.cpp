#include "client_api/gate.hpp"

#include "engine/failure.hpp"
#include "platform/log.hpp"

namespace wasemu::client {

Gate Gate::for_device(engine::Device& device) const {
    Gate gate{context_};
    gate.device_ = &device;
    gate.generation_ = device.generation();
    return gate;
}

Gate Gate::for_session(std::shared_ptr<engine::Session> session) const {
    Gate gate = *this;
    gate.session_ = std::move(session);
    return gate;
}

HRESULT Gate::fault() const {
    if (const HRESULT fault = service().fault(); FAILED(fault)) return fault;
    if (stream_ && FAILED(stream_->fault())) return stream_->fault();
    const bool lost =
        (device_ && device_->generation() != generation_) || (session_ && session_->disconnected());
    return lost ? AUDCLNT_E_DEVICE_INVALIDATED : S_OK;
}

std::optional<HRESULT> Gate::enter(Method method) const {
    std::optional<HRESULT> forced;
    for (CallObserver* observer : context_->observers) {
        if (const auto result = observer->before(method, *this)) forced = result;
    }
    if (forced || method.needs() == Needs::nothing) return forced;

    if (const HRESULT error = fault(); FAILED(error)) {
        service().notifier().settle();  // The notifications of a loss come before its errors.
        return error;
    }
    if (method.needs() == Needs::stream && !stream_) return AUDCLNT_E_NOT_INITIALIZED;
    return std::nullopt;
}

HRESULT Gate::result_of(const std::exception& error) {
    if (const auto* failure = dynamic_cast<const engine::Failure*>(&error)) return failure->code();
    if (dynamic_cast<const std::bad_alloc*>(&error)) return E_OUTOFMEMORY;
    platform::log(platform::LogLevel::error, error.what());
    return E_UNEXPECTED;
}

}  // namespace wasemu::client
