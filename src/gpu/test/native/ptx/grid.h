// Runs a launch. Blocks run one after another, and a block's threads take turns between barriers.
#pragma once

#include <algorithm>
#include <cstring>
#include <string>
#include <vector>

#include "memory.h"
#include "profile.h"
#include "program.h"

namespace ptx {

struct Launch {
  const Kernel *kernel;
  u32 blocks;
  u32 threads;
  u32 shared_bytes;
  // Laid out as the kernel's `parameters` say.
  std::vector<u8> arguments;
};

// Copies the values that a caller points to, one for each parameter.
inline std::vector<u8> bind(const Kernel &kernel, void *const *values) {
  std::vector<u8> arguments(kernel.parameter_bytes);
  for (const Parameter &parameter : kernel.parameters) {
    std::memcpy(&arguments[parameter.offset], *values++, parameter.bytes);
  }
  return arguments;
}

class Grid {
 public:
  // Without a `profile`, nothing is counted.
  Grid(const Launch &launch, const GlobalMemory &global, Profile *profile)
      : launch_(launch),
        profile_(profile),
        kernel_(*launch.kernel),
        arguments_(launch.arguments),
        shared_(launch.shared_bytes),
        registers_(launch.threads),
        spaces_{global, {shared_.data(), shared_.size()}, {arguments_.data(), arguments_.size()}} {}

  // Throws an error that names the kernel, the line and the thread.
  void run() {
    // Backward, since nothing may depend on the order of blocks.
    for (u32 block = launch_.blocks; block-- > 0;) run_block(block);
  }

 private:
  void run_block(u32 block) {
    std::fill(shared_.begin(), shared_.end(), POISON);
    const Instruction *from = kernel_.code.data();
    while (from != nullptr) {
      const Instruction *barrier = nullptr;
      for (u32 thread = 0; thread < launch_.threads; thread++) {
        if (from == kernel_.code.data()) start_thread(block, thread);
        const Instruction *reached = profile_ != nullptr ? run_thread<true>(from, block, thread)
                                                         : run_thread<false>(from, block, thread);
        if (profile_ != nullptr) profile_->end_turn(thread, launch_.threads);
        if (thread == 0) barrier = reached;
        // OpenCL, which runs the same source, needs every thread to reach the same barrier.
        if (reached != barrier) {
          fail(barrier != nullptr ? *barrier : *reached, block, thread,
               "a barrier was not reached by all threads");
        }
      }
      from = barrier != nullptr ? barrier + 1 : nullptr;
    }
  }

  void start_thread(u32 block, u32 thread) {
    std::vector<u64> &registers = registers_[thread];
    registers = kernel_.registers;
    registers[TID] = thread;
    registers[NTID] = launch_.threads;
    registers[CTAID] = block;
    registers[NCTAID] = launch_.blocks;
  }

  // Returns the barrier at which the thread waits, or null if it has ended.
  template <bool COUNTED>
  const Instruction *run_thread(const Instruction *in, u32 block, u32 thread) {
    u64 *registers = registers_[thread].data();
    try {
      for (;;) {
        while (registers[in->guard] == static_cast<u64>(in->negated)) in++;
        if constexpr (COUNTED) profile_->step(*in, registers);
        const Instruction *next = in->handler(*in, registers, spaces_);
        if (next == nullptr) return in->is_barrier ? in : nullptr;
        in = next;
      }
    } catch (const Error &error) {
      fail(*in, block, thread, error.what());
    }
  }

  [[noreturn]] void fail(const Instruction &in, u32 block, u32 thread, const char *what) const {
    throw Error(kernel_.name + ", line " + std::to_string(in.line) + ", block " +
                std::to_string(block) + ", thread " + std::to_string(thread) + ": " + what);
  }

  const Launch &launch_;
  Profile *profile_;
  const Kernel &kernel_;
  std::vector<u8> arguments_;
  std::vector<u8> shared_;
  std::vector<std::vector<u64>> registers_;
  Spaces spaces_;
};

}  // namespace ptx
