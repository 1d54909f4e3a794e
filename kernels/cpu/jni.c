// The native methods of dev.trawl.simd.Jni. Those that call a kernel pin its arrays, call it in the
// set whose address they are given, and unpin them. Java has checked every range.
#include "calls.h"
#include "file_cache.h"
#include "huge_pages.h"
#include "mapped_list.h"
#include "pins.h"
#include "processor.h"

#define METHOD(type, name, ...)                          \
  JNIEXPORT type JNICALL Java_dev_trawl_simd_Jni_##name( \
      JNIEnv *env __attribute__((unused)), jclass owner __attribute__((unused)), __VA_ARGS__)

// NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds the address as a number.
static const KernelSet *kernels(jlong set) { return (const KernelSet *)(intptr_t)set; }

static Text pin_text(Pins *pins, jbyteArray text, jint from, jint to) {
  return (Text){pin(pins, text, 1), (u32)from, (u32)to};
}

METHOD(jlong, kernelSet, jint number) { return (jlong)(intptr_t)supported_kernel_set(number); }

METHOD(jboolean, pinsAreShared, jbyteArray array) { return pins_are_shared(env, array); }

METHOD(jint, descriptorOf, jobject channel) { return descriptor_of(env, channel); }

METHOD(jint, readCached, jint descriptor, jlong position, jbyteArray array, jint offset,
       jint length) {
  Pins pins;
  start_pins(&pins, env);
  char *into = pin(&pins, array, 1);
  size_t count = pins.failed ? 0 : read_cached(descriptor, into + offset, (size_t)length, position);
  unpin_all(&pins);
  return (jint)count;
}

METHOD(jint, writeToFile, jint descriptor, jbyteArray array, jint offset, jint length) {
  Pins pins;
  start_pins(&pins, env);
  const char *bytes = pin(&pins, array, 1);
  size_t count = pins.failed ? 0 : write_to_file(descriptor, bytes + offset, (size_t)length);
  unpin_all(&pins);
  return (jint)count;
}

METHOD(jobject, mapList, jint descriptor, jint size) {
  void *bytes = map_list(descriptor, (size_t)size);
  return bytes == NULL ? NULL : (*env)->NewDirectByteBuffer(env, bytes, size);
}

METHOD(jboolean, listIsUntouched, jobject mapped __attribute__((unused))) {
  return list_is_untouched();
}

METHOD(jboolean, detachList, jobject mapped __attribute__((unused))) { return detach_list(); }

METHOD(void, unmapList, jobject mapped __attribute__((unused))) { unmap_list(); }

METHOD(jobject, allocatePages, jint bytes) {
  void *pages = allocate_pages((size_t)bytes);
  return pages == NULL ? NULL : (*env)->NewDirectByteBuffer(env, pages, bytes);
}

METHOD(void, freePages, jlong address, jint bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds the address as a number.
  free_pages((void *)(intptr_t)address, (size_t)bytes);
}

METHOD(jlong, addressOf, jobject buffer) {
  return (jlong)(intptr_t)(*env)->GetDirectBufferAddress(env, buffer);
}

METHOD(jint, indexOf, jlong set, jbyteArray bytes, jint from, jint to, jbyte first, jbyte second) {
  Pins pins;
  start_pins(&pins, env);
  Text text = pin_text(&pins, bytes, from, to);
  u32 index = pins.failed ? 0 : kernels(set)->index_of(text, (u8)first, (u8)second);
  unpin_all(&pins);
  return (jint)index;
}

METHOD(jint, indexOfPair, jlong set, jbyteArray bytes, jint from, jint to, jbyteArray tables) {
  Pins pins;
  start_pins(&pins, env);
  Text text = pin_text(&pins, bytes, from, to);
  const u8 *nibbles = pin(&pins, tables, 1);
  u32 index = pins.failed ? 0 : kernels(set)->index_of_pair(text, nibbles);
  unpin_all(&pins);
  return (jint)index;
}

METHOD(jint, countBytes, jlong set, jbyteArray bytes, jint from, jint to, jbyte first,
       jbyte second) {
  Pins pins;
  start_pins(&pins, env);
  Text text = pin_text(&pins, bytes, from, to);
  u32 count = pins.failed ? 0 : kernels(set)->count_bytes(text, (u8)first, (u8)second);
  unpin_all(&pins);
  return (jint)count;
}

METHOD(jint, foldCase, jlong set, jbyteArray bytes, jint from, jint to, jbyteArray folded,
       jint offset, jcharArray known_array) {
  Pins pins;
  start_pins(&pins, env);
  Text text = pin_text(&pins, bytes, from, to);
  u8 *into = pin(&pins, folded, 1);
  const u16 *known = pin(&pins, known_array, 2);
  u32 end = pins.failed ? 0 : kernels(set)->fold_case(text, into + offset, known);
  unpin_all(&pins);
  return (jint)end;
}

METHOD(jlong, call, jlong set, jint kernel, jlongArray words, jint count, jint pointers, jarray a0,
       jarray a1, jarray a2, jarray a3, jarray a4, jarray a5, jarray a6, jarray a7, jarray a8,
       jarray a9, jarray a10, jarray a11, jarray a12, jarray a13) {
  const jarray arrays[MOST_PINS] = {a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13};
  Descriptor descriptor;
  descriptor.count = (u32)count;
  (*env)->GetLongArrayRegion(env, words, 0, count, (jlong *)descriptor.words);
  Pins pins;
  start_pins(&pins, env);
  for (u32 left = (u32)pointers, i = 0; left != 0; left &= left - 1, i++) {
    // Until now the word holds an index in the array, above the size of an element.
    u64 *word = descriptor.words + __builtin_ctz(left);
    size_t element_bytes = (u32)*word;
    *word = (uintptr_t)pin(&pins, arrays[i], element_bytes) + (*word >> 32) * element_bytes;
  }
  u64 result = pins.failed ? 0 : call_kernel(kernels(set), (u32)kernel, &descriptor);
  unpin_all(&pins);
  return (jlong)result;
}
