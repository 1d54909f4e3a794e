// What a CUDA context owns.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "clock.h"
#include "ptx/grid.h"
#include "ptx/memory.h"
#include "ptx/program.h"

namespace stand_in {

// Objects whose addresses are the handles that the caller holds.
template <class T>
class Handles {
 public:
  T *add(T value = {}) {
    auto object = std::make_shared<T>(std::move(value));
    return objects_.emplace(object.get(), object).first->second.get();
  }

  bool remove(const T *handle) { return objects_.erase(handle) != 0; }
  bool has(const T *handle) const { return objects_.count(handle) != 0; }
  bool empty() const { return objects_.empty(); }
  auto begin() const { return objects_.begin(); }
  auto end() const { return objects_.end(); }

 private:
  std::map<const T *, std::shared_ptr<T>> objects_;
};

// Work that has not been waited for. A step throws ptx::Error if it faults.
using Stream = std::vector<std::function<void()>>;

struct Context {
  ptx::GlobalMemory memory;
  // The start and size of each range of pinned host memory.
  std::map<std::uintptr_t, size_t> pinned;
  Handles<Stream> streams;
  Handles<ptx::Module> modules;
  // Null unless the setting `trace` asks for it.
  std::unique_ptr<Trace> trace;
  // A kernel's fault is sticky: every later call in the context returns it.
  int fault = 0;

  bool is_pinned(const void *host, size_t bytes) const {
    const auto start = reinterpret_cast<std::uintptr_t>(host);
    auto range = pinned.upper_bound(start);
    if (range == pinned.begin()) return false;
    --range;
    return start + bytes <= range->first + range->second;
  }

  bool has_kernel(const ptx::Kernel *handle) const {
    for (const auto &module : modules) {
      for (const auto &kernel : *module.second) {
        if (&kernel.second == handle) return true;
      }
    }
    return false;
  }

  // Trawl passes only pointers in 64 bits.
  bool owns_pointers(const ptx::Launch &launch) const {
    for (const ptx::Parameter &parameter : launch.kernel->parameters) {
      ptx::u64 value = 0;
      std::memcpy(&value, &launch.arguments[parameter.offset], parameter.bytes);
      if (parameter.bytes == sizeof value && memory.find(value, 1) == nullptr) return false;
    }
    return true;
  }

  // The bytes behind a device address, which may have been freed since a copy was queued.
  ptx::u8 *device_bytes(ptx::u64 address, size_t bytes) const {
    ptx::u8 *found = memory.find(address, bytes);
    if (found == nullptr) throw ptx::Error("memory was freed before a copy was waited for");
    return found;
  }

  bool holds_nothing() const {
    return memory.empty() && pinned.empty() && streams.empty() && modules.empty();
  }
};

}  // namespace stand_in
