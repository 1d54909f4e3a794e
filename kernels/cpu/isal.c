// The native methods of dev.trawl.simd.IsalInflater, which call ISA-L's inflater. That library is
// found at run time, so what is needed of its header igzip_lib.h is declared here.
#include <stdint.h>

#include "libraries.h"
#include "pins.h"

// The start of `struct inflate_state` in libisal.so.2. Java tests the layout before it is used.
typedef struct {
  uint8_t *next_out;
  uint32_t avail_out;
  uint32_t total_out;
  uint8_t *next_in;
  uint64_t read_in;
  uint32_t avail_in;
  int32_t read_in_length;
  uint8_t huffman_tables[21120];
  int32_t block_state;
} InflateState;

enum { ISAL_BLOCK_FINISH = 5 };

// ISA-L counts the bytes of a copy as written before it checks the copy's distance.
enum { LONGEST_COPY = 258 };

// The results of `inflate` besides a number of unused bytes, as in FastInflater.
enum { UNFINISHED = -1, DAMAGED = -2 };

static void (*isal_inflate_init)(InflateState *state);
static int (*isal_inflate)(InflateState *state);

#define METHOD(type, name, ...)                                   \
  JNIEXPORT type JNICALL Java_dev_trawl_simd_IsalInflater_##name( \
      JNIEnv *env, jclass owner __attribute__((unused)), __VA_ARGS__)

METHOD(jboolean, link, jstring library) {
  void *handle = open_library(env, library);
  return handle != NULL && LINK(handle, isal_inflate_init, "isal_inflate_init") &&
         LINK(handle, isal_inflate, "isal_inflate");
}

METHOD(void, initialize, jlongArray state_array) {
  Pins pins;
  start_pins(&pins, env);
  InflateState *state = pin(&pins, state_array, 8);
  if (!pins.failed) isal_inflate_init(state);
  unpin_all(&pins);
}

// The state holds no other pointers than those that are set here, so Java may move it between
// calls.
METHOD(jint, step, jlongArray state_array, jbyteArray stored_array, jint from, jint to,
       jbyteArray into_array, jint offset, jint length, jintArray counts_array) {
  Pins pins;
  start_pins(&pins, env);
  InflateState *state = pin(&pins, state_array, 8);
  uint8_t *stored = pin(&pins, stored_array, 1);
  uint8_t *into = pin(&pins, into_array, 1);
  jint *counts = pin(&pins, counts_array, 4);
  jint result = DAMAGED;
  if (!pins.failed) {
    state->next_in = stored + from;
    state->avail_in = (uint32_t)(to - from);
    state->next_out = into + offset;
    state->avail_out = (uint32_t)length;
    bool sound = isal_inflate(state) == 0;
    jint written = length - (jint)state->avail_out - (sound ? 0 : LONGEST_COPY);
    counts[0] = to - from - (jint)state->avail_in;
    counts[1] = written < 0 ? 0 : written;
    if (sound) {
      result = state->block_state == ISAL_BLOCK_FINISH ? state->read_in_length / 8 : UNFINISHED;
    }
  }
  unpin_all(&pins);
  return result;
}
