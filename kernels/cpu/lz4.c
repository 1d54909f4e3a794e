// The native methods of dev.trawl.simd.Liblz4. That library is found at run time, so what is needed
// of its headers lz4.h and xxhash.h is declared here.
#include <stdint.h>

#include "libraries.h"
#include "pins.h"

static int (*decompress_safe)(const char *stored, char *into, int stored_size, int room);
static int (*hash_reset)(void *state, uint32_t seed);
static int (*hash_update)(void *state, const void *bytes, size_t length);
static uint32_t (*hash_digest)(const void *state);

#define METHOD(type, name, ...)                             \
  JNIEXPORT type JNICALL Java_dev_trawl_simd_Liblz4_##name( \
      JNIEnv *env, jclass owner __attribute__((unused)), __VA_ARGS__)

METHOD(jboolean, link, jstring library) {
  void *handle = open_library(env, library);
  return handle != NULL && LINK(handle, decompress_safe, "LZ4_decompress_safe") &&
         LINK(handle, hash_reset, "XXH32_reset") && LINK(handle, hash_update, "XXH32_update") &&
         LINK(handle, hash_digest, "XXH32_digest");
}

METHOD(jint, expand, jbyteArray stored_array, jint from, jint to, jbyteArray into_array, jint at,
       jint room) {
  Pins pins;
  start_pins(&pins, env);
  const char *stored = pin(&pins, stored_array, 1);
  char *into = pin(&pins, into_array, 1);
  jint size = pins.failed ? -1 : decompress_safe(stored + from, into + at, to - from, room);
  unpin_all(&pins);
  return size;
}

METHOD(jint, addToHash, jlongArray state_array, jboolean is_new, jbyteArray bytes_array,
       jint offset, jint length) {
  Pins pins;
  start_pins(&pins, env);
  void *state = pin(&pins, state_array, 8);
  const char *bytes = pin(&pins, bytes_array, 1);
  uint32_t hash = 0;
  if (!pins.failed) {
    if (is_new) hash_reset(state, 0);
    hash_update(state, bytes + offset, (size_t)length);
    hash = hash_digest(state);
  }
  unpin_all(&pins);
  return (jint)hash;
}
