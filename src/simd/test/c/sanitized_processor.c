// Replaces processor.c in the sanitizer build, whose avx512 set runs on any processor.
#include "processor.h"

const KernelSet *supported_kernel_set(int number) {
  if (number == AVX512) return &avx512_kernels;
#if defined(__x86_64__)
  bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  return number == AVX2 && avx2 ? &avx2_kernels : NULL;
#else
  return number == NEON ? &neon_kernels : NULL;
#endif
}
