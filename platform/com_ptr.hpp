#pragma once

#include <unknwn.h>

#include <utility>

namespace wasemu {

/// Owns one reference to a COM object.
template <typename T>
class ComPtr {
public:
    ComPtr() = default;
    /// Adds a reference.
    explicit ComPtr(T* object) : object_(object) {
        if (object_) object_->AddRef();
    }
    ComPtr(const ComPtr& other) : ComPtr(other.object_) {}
    ComPtr(ComPtr&& other) noexcept : object_(other.detach()) {}
    ComPtr& operator=(ComPtr other) noexcept {
        std::swap(object_, other.object_);
        return *this;
    }
    ~ComPtr() { reset(); }

    /// Takes over the caller's reference.
    static ComPtr adopt(T* object) {
        ComPtr result;
        result.object_ = object;
        return result;
    }

    T* get() const { return object_; }
    T* operator->() const { return object_; }
    T& operator*() const { return *object_; }
    explicit operator bool() const { return object_ != nullptr; }

    T* detach() { return std::exchange(object_, nullptr); }
    void reset() {
        if (T* object = detach()) object->Release();
    }
    /// For out-parameters.
    T** put() {
        reset();
        return &object_;
    }
    void** put_void() { return reinterpret_cast<void**>(put()); }

    /// Null if the object lacks the interface.
    template <typename Other>
    ComPtr<Other> as() const {
        ComPtr<Other> result;
        if (object_) object_->QueryInterface(__uuidof(Other), result.put_void());
        return result;
    }

private:
    T* object_ = nullptr;
};

}  // namespace wasemu
