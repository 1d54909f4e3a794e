// Strict C11 hides the declarations of signals and time stamps.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
#define _DEFAULT_SOURCE

#include "mapped_list.h"

#include <fcntl.h>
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

// A second write within this time may leave a file's time stamp as it is.
#define SETTLING_SECONDS 2

static atomic_flag in_use = ATOMIC_FLAG_INIT;
static void *_Atomic start;
static atomic_size_t length;
static atomic_bool lost;
static int own_descriptor;
static struct stat when_mapped;
static bool was_settled;

static bool guarded;
static struct sigaction other_handler;

// The C library's fstat would tie this library to a recent version of it.
static bool read_status(int descriptor, struct stat *status) {
  return syscall(SYS_fstat, (long)descriptor, status) == 0;
}

static bool map_at(void *address, size_t bytes, int flags, int descriptor) {
  return mmap(address, bytes, PROT_READ, MAP_FIXED | flags, descriptor, 0) == address;
}

// Reading a page that the file no longer has raises SIGBUS, which would end the JVM. Zeros then
// take the mapping's place, and the search goes on until Java asks for list_state.
static void on_bus_error(int number, siginfo_t *info, void *context) {
  void *mapping = start;
  if (mapping != NULL && (uintptr_t)info->si_addr - (uintptr_t)mapping < length) {
    lost = true;
    if (map_at(mapping, length, MAP_PRIVATE | MAP_ANONYMOUS, -1)) return;
  }
  other_handler.sa_sigaction(number, info, context);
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
  if (map_at(pages, size, MAP_SHARED, descriptor)) return pages;
  munmap(pages, size + PADDING);
  return NULL;
}

void *map_list(int descriptor, size_t size) {
  if (atomic_flag_test_and_set(&in_use)) return NULL;
  own_descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  bool usable = own_descriptor >= 0 && read_status(own_descriptor, &when_mapped) &&
                (size_t)when_mapped.st_size == size && guard();
  was_settled = when_mapped.st_mtim.tv_sec < time(NULL) - SETTLING_SECONDS;
  lost = false;
  length = size + PADDING;
  void *mapping = usable ? map_padded(own_descriptor, size) : NULL;
  start = mapping;
  if (mapping == NULL) unmap_list();
  return mapping;
}

ListState list_state(void) {
  struct stat now;
  if (!read_status(own_descriptor, &now) || lost || now.st_size < when_mapped.st_size) {
    return LIST_CUT;
  }
  bool same_stamp = now.st_mtim.tv_sec == when_mapped.st_mtim.tv_sec &&
                    now.st_mtim.tv_nsec == when_mapped.st_mtim.tv_nsec;
  return was_settled && same_stamp ? LIST_UNTOUCHED : LIST_TOUCHED;
}

void unmap_list(void) {
  void *mapping = atomic_exchange(&start, NULL);
  if (mapping != NULL) munmap(mapping, length);
  if (own_descriptor >= 0) close(own_descriptor);
  atomic_flag_clear(&in_use);
}
