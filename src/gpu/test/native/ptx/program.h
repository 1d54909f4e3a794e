// An interpreter for the integer part of PTX, written from NVIDIA's PTX ISA manual.
//
// parser.h decodes a module's text, once, into the form below, and grid.h runs a kernel of it.
// arithmetic.h and access.h say what the instructions do. Anything that they do not list is an
// error when the module is loaded.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace ptx {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using s8 = std::int8_t;
using s16 = std::int16_t;
using s32 = std::int32_t;
using s64 = std::int64_t;

// Text that cannot be decoded, or a kernel's fault.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Fills registers and memory before their first write, so that no kernel can rely on zeros.
constexpr u8 POISON = 0xa5;

// The width of a type in bits. A predicate is a `bool`.
template <class T>
constexpr unsigned BITS = std::is_same_v<T, bool> ? 1 : 8 * sizeof(T);

constexpr u64 low_bits(unsigned count) { return count < 64 ? (u64{1} << count) - 1 : ~u64{0}; }

// An index into a thread's registers. Constants have slots too, so all operands are read alike.
// The bits of a slot above the width of its register are always zero.
using Slot = u32;
enum FixedSlot : Slot { ALWAYS, TID, NTID, CTAID, NCTAID, FIXED_SLOTS };

enum class Space { GENERIC, GLOBAL, SHARED, PARAM };

struct Instruction;
struct Spaces;

// Carries out an instruction. Returns the next one, or null if the thread waits or has ended.
using Handler = const Instruction *(*)(const Instruction &, u64 *registers, Spaces &);

struct Instruction {
  Handler handler = nullptr;
  // The instruction is skipped if this predicate equals `negated`.
  Slot guard = ALWAYS;
  bool negated = false;
  bool is_barrier = false;
  // The number of elements that a load or a store moves.
  u8 elements = 1;
  // How many bytes it loads, if it is a load that may be from global memory.
  u8 loaded_bytes = 0;
  // In the order of the text, except that an address is always in `base` and `offset`.
  std::array<Slot, 5> operands{};
  Slot base = 0;
  // Bytes after `base`, or for a branch the distance to its target in instructions.
  s64 offset = 0;
  // The bits of the destination, which for `ld` and `cvt` may be wider than the type.
  u64 mask = 0;
  unsigned line = 0;
};

struct Parameter {
  unsigned offset;
  unsigned bytes;
};

struct Kernel {
  std::string name;
  std::vector<Parameter> parameters;
  unsigned parameter_bytes = 0;
  std::vector<Instruction> code;
  // What a thread's slots hold when it starts.
  std::vector<u64> registers;
};

using Module = std::map<std::string, Kernel>;

}  // namespace ptx
