// The few things that OpenCL C 1.2 and CUDA spell differently. The CUDA side uses only clang's
// built-ins, so that making PTX needs no toolkit.
//
// A kernel that lists SCRATCH_PARAMETER last gets `scratch`: memory that its group shares, of a
// size that the host chooses at launch. Devices are little-endian.

#ifndef __CUDA__

typedef uchar u8;
typedef uint u32;
typedef ulong u64;

#define KERNEL __kernel void
#define HELPER static inline __attribute__((always_inline))
#define GLOBAL __global
#define LOCAL __local
#define SCRATCH_PARAMETER , __local u64 *scratch

#define GROUP ((u32)get_group_id(0))
#define GROUPS ((u32)get_num_groups(0))
#define MEMBER ((u32)get_local_id(0))
#define MEMBERS ((u32)get_local_size(0))

#define BARRIER() barrier(CLK_LOCAL_MEM_FENCE)
#define ATOMIC_INCREMENT(word) atomic_inc(word)
#define ATOMIC_ADD(word, more) atomic_add(word, more)
#define ATOMIC_OR(word, bits) atomic_or(word, bits)
#define BIT_COUNT(word) popcount(word)
#define LEADING_ZEROS(long_word) ((u32)clz(long_word))
#define ROTATE_LEFT(word, bits) rotate(word, (u64)(bits))
#define LOOPS_WERE_CUT() loops_were_cut()

// Mesa's llvmpipe allows a thread 65,535 loop iterations in all. It then leaves each loop after one
// iteration and reports nothing. This finds that out with a loop of at least four iterations, whose
// count depends on the launch so that it is not unrolled.
HELPER bool loops_were_cut(void) {
  u32 bits = MEMBERS | 0xf0000000u;
  u32 iterations = 0;
  for (u32 rest = bits; rest != 0; rest &= rest - 1) iterations++;
  return iterations != BIT_COUNT(bits);
}

#else

typedef unsigned char u8;
typedef unsigned int u32;
typedef unsigned long long u64;

#define KERNEL extern "C" __attribute__((global)) void
#define HELPER static inline __attribute__((device, always_inline))
#define GLOBAL
#define LOCAL
#define SCRATCH_PARAMETER
extern __attribute__((shared)) u64 scratch[];

#define GROUP ((u32)__nvvm_read_ptx_sreg_ctaid_x())
#define GROUPS ((u32)__nvvm_read_ptx_sreg_nctaid_x())
#define MEMBER ((u32)__nvvm_read_ptx_sreg_tid_x())
#define MEMBERS ((u32)__nvvm_read_ptx_sreg_ntid_x())

#define BARRIER() __syncthreads()
#define ATOMIC_INCREMENT(word) ((u32)__nvvm_atom_add_gen_i((int *)(word), 1))
#define ATOMIC_ADD(word, more) __nvvm_atom_add_gen_i((int *)(word), (int)(more))
#define ATOMIC_OR(word, bits) __nvvm_atom_or_gen_i((int *)(word), (int)(bits))
#define BIT_COUNT(word) ((u32)__builtin_popcount(word))
#define LEADING_ZEROS(long_word) leading_zeros(long_word)
#define ROTATE_LEFT(word, bits) funnel_rotate(word, bits)
#define LOOPS_WERE_CUT() false

HELPER u32 leading_zeros(u64 word) { return word == 0 ? 64 : (u32)__builtin_clzll(word); }

// The high half of `high:low` after a left shift by `bits` modulo 32.
HELPER u32 funnel_shift(u32 low, u32 high, u32 bits) {
  u32 shifted;
  __asm__("shf.l.wrap.b32 %0, %1, %2, %3;" : "=r"(shifted) : "r"(low), "r"(high), "r"(bits));
  return shifted;
}

// Written in PTX because clang compiles any rotation that it recognises to two 64-bit shifts and
// drops the mask on their amount (LLVM bug 40692). PTX clamps shift amounts, so the result is 0.
HELPER u64 funnel_rotate(u64 word, u32 bits) {
  u32 low = (u32)(bits & 32 ? word >> 32 : word);
  u32 high = (u32)(bits & 32 ? word : word >> 32);
  return (u64)funnel_shift(low, high, bits) << 32 | funnel_shift(high, low, bits);
}

#endif

#define THREAD (GROUP * MEMBERS + MEMBER)

// Sixteen bytes of text, aligned so that they are one load, the widest that GPUs have.
typedef struct __attribute__((aligned(16))) {
  u64 low;
  u64 high;
} Wide;

// A hit (position, window) or a mark (position, result), as the host reads it.
HELPER u64 pair(u32 position, u32 value) { return (u64)value << 32 | position; }

HELPER u32 least(u32 a, u32 b) { return a < b ? a : b; }

HELPER u32 greatest(u32 a, u32 b) { return a > b ? a : b; }

// Copies the head of a table, which is aligned as a Wide is, to the group's memory. A barrier must
// follow.
HELPER void cache_words(LOCAL u32 *into, GLOBAL const u32 *table, u32 count) {
  for (u32 i = 4 * MEMBER; i + 4 <= count; i += 4 * MEMBERS) {
    Wide words = ((GLOBAL const Wide *)table)[i / 4];
    into[i] = (u32)words.low;
    into[i + 1] = (u32)(words.low >> 32);
    into[i + 2] = (u32)words.high;
    into[i + 3] = (u32)(words.high >> 32);
  }
  for (u32 i = count / 4 * 4 + MEMBER; i < count; i += MEMBERS) into[i] = table[i];
}
