#include "file_cache.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/uio.h>

// Declared here because <unistd.h> hides it in strict C.
long syscall(long number, ...);

// RWF_NOWAIT, which the headers and the C library of an old system lack.
#define ONLY_IF_CACHED 8L

#define PAGE_BYTES 4096
#define SLOW_DISTANCE 32

// How much is read beside its place and then moved there, while it is still in cache.
#define MOVED_BYTES ((size_t)128 * 1024)

static jfieldID field_of(JNIEnv *env, jobject object, const char *name, const char *type) {
  jfieldID field = (*env)->GetFieldID(env, (*env)->GetObjectClass(env, object), name, type);
  if (field == NULL) (*env)->ExceptionClear(env);
  return field;
}

int descriptor_of(JNIEnv *env, jobject channel) {
  jfieldID holder_field = field_of(env, channel, "fd", "Ljava/io/FileDescriptor;");
  jobject holder = holder_field == NULL ? NULL : (*env)->GetObjectField(env, channel, holder_field);
  jfieldID number_field = holder == NULL ? NULL : field_of(env, holder, "fd", "I");
  return number_field == NULL ? -1 : (*env)->GetIntField(env, holder, number_field);
}

static size_t read_once(int descriptor, char *into, size_t length, long position) {
  struct iovec buffer = {into, length};
  long count = syscall(SYS_preadv2, (long)descriptor, &buffer, 1L, position, 0L, ONLY_IF_CACHED);
  return count < 0 ? 0 : (size_t)count;
}

// On AMD's Zen 3 and 4, Linux copies five times as slowly if the destination lies a few bytes
// further into its page than the source. The first large array of a heap does, by its header.
static bool copies_slowly(const char *into, long position) {
  size_t distance = ((uintptr_t)into - (uintptr_t)position) % PAGE_BYTES;
  return distance > 0 && distance < SLOW_DISTANCE;
}

size_t read_cached(int descriptor, char *into, size_t length, long position) {
  size_t done = 0;
  while (copies_slowly(into, position) && length - done > SLOW_DISTANCE) {
    size_t room = length - done - SLOW_DISTANCE;
    size_t wanted = room < MOVED_BYTES ? room : MOVED_BYTES;
    size_t count =
        read_once(descriptor, into + done + SLOW_DISTANCE, wanted, position + (long)done);
    memmove(into + done, into + done + SLOW_DISTANCE, count);
    done += count;
    if (count < wanted) return done;
  }
  return done + read_once(descriptor, into + done, length - done, position + (long)done);
}

size_t write_to_file(int descriptor, const char *bytes, size_t length) {
  bool has_position = syscall(SYS_lseek, (long)descriptor, 0L, (long)SEEK_CUR) >= 0;
  long count = has_position ? syscall(SYS_write, (long)descriptor, bytes, length) : 0;
  return count < 0 ? 0 : (size_t)count;
}
