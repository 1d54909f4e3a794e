// Runs the CUDA side of the kernel source on the host. A block's threads are coroutines, which take
// turns between barriers.
#include <ucontext.h>

#include <cstring>
#include <functional>
#include <vector>

namespace emulator {

// Few, because each switch between them is a system call.
constexpr unsigned MOST_THREADS = 8;
constexpr unsigned SHARED_BYTES = 48 << 10;
constexpr unsigned char POISON = 0xa5;

struct Thread {
  ucontext_t context;
  bool done;
  char stack[32 << 10];
};

static Thread threads[MOST_THREADS];
static ucontext_t scheduler;
static unsigned block, blocks, member, members;
static const std::function<void()> *body;

}  // namespace emulator

// What clang gives device code.
#define __CUDA__
static int __nvvm_read_ptx_sreg_ctaid_x() { return emulator::block; }
static int __nvvm_read_ptx_sreg_nctaid_x() { return emulator::blocks; }
static int __nvvm_read_ptx_sreg_tid_x() { return emulator::member; }
static int __nvvm_read_ptx_sreg_ntid_x() { return emulator::members; }
static int __nvvm_atom_add_gen_i(int *word, int value) { return __sync_fetch_and_add(word, value); }
static int __nvvm_atom_or_gen_i(int *word, int value) { return __sync_fetch_and_or(word, value); }
static void __syncthreads() {
  swapcontext(&emulator::threads[emulator::member].context, &emulator::scheduler);
}

#include "trawl.cu"

u64 scratch[emulator::SHARED_BYTES / 8];

namespace emulator {

static void thread_main() {
  (*body)();
  threads[member].done = true;
}

static void start(Thread &thread) {
  getcontext(&thread.context);
  thread.context.uc_stack.ss_sp = thread.stack;
  thread.context.uc_stack.ss_size = sizeof thread.stack;
  thread.context.uc_link = &scheduler;
  thread.done = false;
  makecontext(&thread.context, thread_main, 0);
}

// Returns false if some threads ended while others waited at a barrier.
static bool run_block() {
  for (unsigned i = 0; i < members; i++) start(threads[i]);
  for (;;) {
    unsigned done = 0;
    for (member = 0; member < members; member++) {
      swapcontext(&scheduler, &threads[member].context);
      done += threads[member].done;
    }
    if (done > 0) return done == members;
  }
}

// Returns what the kernel did wrong, or null. Only one grid may run at a time.
static const char *run_grid(const std::function<void()> &kernel, unsigned grid, unsigned size,
                            unsigned shared_bytes) {
  static const std::vector<unsigned char> poison(SHARED_BYTES, POISON);
  body = &kernel;
  blocks = grid;
  members = size;
  memset(scratch, POISON, sizeof scratch);
  // Backward, since nothing may depend on the order of blocks.
  for (block = grid; block-- > 0;) {
    memset(scratch, POISON, shared_bytes);
    if (shared_bytes == 0) {
      // Trawl's kernels have barriers only if they share memory, and coroutines are slow.
      for (member = 0; member < members; member++) kernel();
    } else if (!run_block()) {
      return "a barrier was not reached by all threads";
    }
  }
  bool clean = !memcmp((char *)scratch + shared_bytes, poison.data(), SHARED_BYTES - shared_bytes);
  return clean ? nullptr : "a write past the end of shared memory";
}

}  // namespace emulator
