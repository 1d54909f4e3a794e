// The native methods of dev.trawl.simd.Liblzma. That library is found at run time, so what is
// needed of its header lzma.h is declared here.
#include <stdint.h>

#include "libraries.h"
#include "pins.h"

// The start of `lzma_stream` in liblzma.so.5. Nothing points to it, so Java may move it between
// calls.
typedef struct {
  const uint8_t *next_in;
  size_t avail_in;
  uint64_t total_in;
  uint8_t *next_out;
  size_t avail_out;
} Stream;

enum { LZMA_RUN = 0, LZMA_TELL_UNSUPPORTED_CHECK = 2 };
enum {
  LZMA_OK = 0,
  LZMA_STREAM_END = 1,
  LZMA_MEM_ERROR = 5,
  LZMA_MEMLIMIT_ERROR = 6,
  LZMA_BUF_ERROR = 10
};

// The results of `step`, as in FastXz.
enum { UNFINISHED, ENDED, DAMAGED, TOO_LARGE };

static int (*lzma_stream_decoder)(Stream *stream, uint64_t most_bytes, uint32_t flags);
static int (*lzma_code)(Stream *stream, int action);
static uint64_t (*lzma_memusage)(const Stream *stream);
static void (*lzma_end)(Stream *stream);

#define METHOD(type, name, ...)                              \
  JNIEXPORT type JNICALL Java_dev_trawl_simd_Liblzma_##name( \
      JNIEnv *env, jclass owner __attribute__((unused)), __VA_ARGS__)

METHOD(jboolean, link, jstring library) {
  void *handle = open_library(env, library);
  return handle != NULL && LINK(handle, lzma_stream_decoder, "lzma_stream_decoder") &&
         LINK(handle, lzma_code, "lzma_code") && LINK(handle, lzma_memusage, "lzma_memusage") &&
         LINK(handle, lzma_end, "lzma_end");
}

METHOD(jboolean, open, jlongArray state, jlong most_bytes) {
  Pins pins;
  start_pins(&pins, env);
  Stream *stream = pin(&pins, state, 8);
  bool opened = !pins.failed && lzma_stream_decoder(stream, (uint64_t)most_bytes,
                                                    LZMA_TELL_UNSUPPORTED_CHECK) == LZMA_OK;
  unpin_all(&pins);
  return opened;
}

static jint result_of(int code) {
  switch (code) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
      return UNFINISHED;
    case LZMA_STREAM_END:
      return ENDED;
    case LZMA_MEM_ERROR:
    case LZMA_MEMLIMIT_ERROR:
      return TOO_LARGE;
    default:
      return DAMAGED;
  }
}

METHOD(jint, step, jlongArray state, jbyteArray stored_array, jint from, jint to,
       jbyteArray into_array, jint offset, jint length, jintArray counts_array) {
  Pins pins;
  start_pins(&pins, env);
  Stream *stream = pin(&pins, state, 8);
  const uint8_t *stored = pin(&pins, stored_array, 1);
  uint8_t *into = pin(&pins, into_array, 1);
  jint *counts = pin(&pins, counts_array, 4);
  jint result = DAMAGED;
  if (!pins.failed) {
    stream->next_in = stored + from;
    stream->avail_in = (size_t)(to - from);
    stream->next_out = into + offset;
    stream->avail_out = (size_t)length;
    result = result_of(lzma_code(stream, LZMA_RUN));
    counts[0] = to - from - (jint)stream->avail_in;
    counts[1] = length - (jint)stream->avail_out;
  }
  unpin_all(&pins);
  return result;
}

METHOD(jlong, memoryUsage, jlongArray state) {
  Pins pins;
  start_pins(&pins, env);
  const Stream *stream = pin(&pins, state, 8);
  uint64_t bytes = pins.failed ? 0 : lzma_memusage(stream);
  unpin_all(&pins);
  return (jlong)bytes;
}

METHOD(void, end, jlongArray state) {
  Pins pins;
  start_pins(&pins, env);
  Stream *stream = pin(&pins, state, 8);
  if (!pins.failed) lzma_end(stream);
  unpin_all(&pins);
}
