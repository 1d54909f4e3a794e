// Replaces pins.c in the sanitizer build. ASan cannot see the bounds of an array in Java's heap,
// and does not check gathers, so each array is copied to end at a page that cannot be touched. The
// bytes before the copy are poisoned. One lock lets one call run at a time, so no thread's writes
// are lost.
#define _DEFAULT_SOURCE  // NOLINT(bugprone-reserved-identifier): glibc's switch for MAP_ANONYMOUS.

#include <pthread.h>
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "pins.h"

// A multiple of every page size.
#define GUARD_BYTES ((size_t)64 << 10)

// No test's array is larger. Only the pages in use take memory.
#define LARGEST_ARRAY ((size_t)1 << 30)

#define POISONED_BYTES 512

// The buffers for the array at one place of a call's pins.
typedef struct {
  char *guard;
  char *original;
} Slot;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Slot slots[MOST_PINS];

static char *reserve(size_t bytes) {
  char *memory =
      mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) abort();
  return memory;
}

static Slot slot_at(int place) {
  Slot *slot = &slots[place];
  if (slot->guard == NULL) {
    slot->original = reserve(LARGEST_ARRAY);
    slot->guard = reserve(LARGEST_ARRAY + 2 * GUARD_BYTES) + LARGEST_ARRAY + GUARD_BYTES;
    if (mprotect(slot->guard, GUARD_BYTES, PROT_NONE) != 0) abort();
  }
  return *slot;
}

void *pin(Pins *pins, jarray array, size_t element_bytes) {
  if (array == NULL) return NULL;
  JNIEnv *env = pins->env;
  for (int i = 0; i < pins->count; i++) {
    if ((*env)->IsSameObject(env, array, pins->arrays[i])) return pins->elements[i];
  }
  size_t bytes = (size_t)(*env)->GetArrayLength(env, array) * element_bytes;
  if (pins->count == MOST_PINS || bytes > LARGEST_ARRAY) abort();
  if (pins->count == 0) pthread_mutex_lock(&lock);

  Slot slot = slot_at(pins->count);
  void *elements = (*env)->GetPrimitiveArrayCritical(env, array, NULL);
  memcpy(slot.original, elements, bytes);
  (*env)->ReleasePrimitiveArrayCritical(env, array, elements, JNI_ABORT);
  char *copy = memcpy(slot.guard - bytes, slot.original, bytes);
  ASAN_POISON_MEMORY_REGION(copy - POISONED_BYTES, POISONED_BYTES);

  pins->arrays[pins->count] = array;
  pins->bytes[pins->count] = bytes;
  pins->elements[pins->count++] = copy;
  return copy;
}

// Java may meanwhile have written to other parts of the array, so only changed bytes go back.
__attribute__((no_sanitize("address", "undefined"))) static void write_back(
    JNIEnv *env, jarray array, const char *copy, const char *original, size_t bytes) {
  if (memcmp(copy, original, bytes) == 0) return;
  char *elements = (*env)->GetPrimitiveArrayCritical(env, array, NULL);
  for (size_t i = 0; i < bytes; i++) {
    if (copy[i] != original[i]) elements[i] = copy[i];
  }
  (*env)->ReleasePrimitiveArrayCritical(env, array, elements, 0);
}

void unpin_all(Pins *pins) {
  for (int i = 0; i < pins->count; i++) {
    char *copy = pins->elements[i];
    ASAN_UNPOISON_MEMORY_REGION(copy - POISONED_BYTES, POISONED_BYTES);
    write_back(pins->env, pins->arrays[i], copy, slots[i].original, pins->bytes[i]);
  }
  if (pins->count > 0) pthread_mutex_unlock(&lock);
}

bool pins_are_shared(JNIEnv *env, jarray array) {
  (void)env;
  (void)array;
  return true;
}
