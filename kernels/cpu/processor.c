#include "processor.h"

#if defined(__x86_64__)

#include <cpuid.h>

// The registers that the operating system must save: XMM and YMM; then also the masks and ZMM.
#define YMM_STATE 0x06u
#define ZMM_STATE 0xe6u

static bool has_all(u32 bits, u32 wanted) { return (bits & wanted) == wanted; }

const KernelSet *supported_kernel_set(int number) {
  u32 eax = 0;
  u32 ebx = 0;
  u32 ecx = 0;
  u32 edx = 0;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) ||
      !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_POPCNT) ||
      !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ||
      !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2)) {
    return NULL;
  }
  u32 saved = 0;
  __asm__("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (number == AVX2 && has_all(saved, YMM_STATE)) return &avx2_kernels;
  bool avx512 = has_all(ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL) &&
                has_all(ecx, bit_AVX512VBMI | bit_AVX512VBMI2);
  return number == AVX512 && avx512 && has_all(saved, ZMM_STATE) ? &avx512_kernels : NULL;
}

#elif defined(__aarch64__) && defined(__AARCH64EL__)

const KernelSet *supported_kernel_set(int number) { return number == NEON ? &neon_kernels : NULL; }

#else
#error "There are kernels only for x86-64 and little-endian Arm64."
#endif
