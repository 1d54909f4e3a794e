// Strict C11 hides the declarations of signals and time stamps.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
#define _DEFAULT_SOURCE

#include "mapped_list.h"

#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

// At least a page on every supported system.
#define PADDING ((size_t)64 * 1024)

// A second write within this time may leave a time stamp as it is. A file system counts either in
// the kernel's ticks, or in steps of up to two seconds.
#define SECOND 1000000000LL
#define FINE_STEP (SECOND / 50)
#define COARSE_STEP (2 * SECOND)

enum { MAPPED, DETACHING, DETACHED, NOT_DETACHED };

static atomic_flag in_use = ATOMIC_FLAG_INIT;
static void *_Atomic start;
static atomic_size_t length;
static atomic_int state;
static int own_descriptor;
static struct stat when_mapped;

static bool guarded;
static struct sigaction other_handler;

// The C library's fstat would tie this library to a recent version of it.
static bool read_status(int descriptor, struct stat *status) {
  return syscall(SYS_fstat, (long)descriptor, status) == 0;
}

static int64_t nanos_of(struct timespec time) { return time.tv_sec * SECOND + time.tv_nsec; }

// Waits, if that is brief, until any further write would change the file's time stamp.
static bool settles(struct timespec changed) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  int64_t step = changed.tv_nsec == 0 ? COARSE_STEP : FINE_STEP;
  int64_t left = nanos_of(changed) + step - nanos_of(now);
  return left <= 0 || (left <= FINE_STEP && nanosleep(&(struct timespec){0, left}, NULL) == 0);
}

// Only the first call maps anything, because a later one would wipe the copy that Java has made.
bool detach_list(void) {
  int expected = MAPPED;
  if (atomic_compare_exchange_strong(&state, &expected, DETACHING)) {
    void *zeros =
        mmap(start, length, PROT_READ | PROT_WRITE, MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    state = zeros == start ? DETACHED : NOT_DETACHED;
  }
  while (state == DETACHING) sched_yield();
  return state == DETACHED;
}

// Reading a page that the file no longer has raises SIGBUS, which would end the JVM.
static void on_bus_error(int number, siginfo_t *info, void *context) {
  void *mapping = start;
  bool is_own = mapping != NULL && (uintptr_t)info->si_addr - (uintptr_t)mapping < length;
  if (!is_own || !detach_list()) other_handler.sa_sigaction(number, info, context);
}

// Puts that handler before the JVM's own, for the rest of the process.
static bool guard(void) {
  if (!guarded && sigaction(SIGBUS, NULL, &other_handler) == 0 &&
      (other_handler.sa_flags & SA_SIGINFO) != 0) {
    struct sigaction own = other_handler;
    own.sa_sigaction = on_bus_error;
    guarded = sigaction(SIGBUS, &own, NULL) == 0;
  }
  return guarded;
}

static void *map_padded(int descriptor, size_t size) {
  void *pages = mmap(NULL, size + PADDING, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): MAP_FAILED is defined that way.
  if (pages == MAP_FAILED) return NULL;
  if (mmap(pages, size, PROT_READ, MAP_FIXED | MAP_SHARED, descriptor, 0) == pages) return pages;
  munmap(pages, size + PADDING);
  return NULL;
}

void *map_list(int descriptor, size_t size) {
  if (atomic_flag_test_and_set(&in_use)) return NULL;
  own_descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  bool usable = own_descriptor >= 0 && read_status(own_descriptor, &when_mapped) &&
                (size_t)when_mapped.st_size == size && settles(when_mapped.st_ctim) && guard();
  state = MAPPED;
  length = size + PADDING;
  void *mapping = usable ? map_padded(own_descriptor, size) : NULL;
  start = mapping;
  if (mapping == NULL) unmap_list();
  return mapping;
}

// A write sets the change time before it changes any byte, and no program can set that time back.
bool list_is_untouched(void) {
  struct stat now;
  return read_status(own_descriptor, &now) && state == MAPPED &&
         now.st_size == when_mapped.st_size &&
         nanos_of(now.st_ctim) == nanos_of(when_mapped.st_ctim);
}

void unmap_list(void) {
  void *mapping = atomic_exchange(&start, NULL);
  if (mapping != NULL) munmap(mapping, length);
  if (own_descriptor >= 0) close(own_descriptor);
  atomic_flag_clear(&in_use);
}
