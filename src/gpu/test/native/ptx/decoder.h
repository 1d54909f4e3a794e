// Decodes one instruction, and checks its operands against its form.
#pragma once

#include <string>

#include "access.h"
#include "arithmetic.h"
#include "control.h"
#include "symbols.h"
#include "tokens.h"

namespace ptx {

inline const Forms &known_forms() {
  static const Forms forms = [] {
    Forms all;
    add_arithmetic(all);
    add_access(all);
    add_control(all);
    return all;
  }();
  return forms;
}

class Decoder {
 public:
  Decoder(Tokens &tokens, Symbols &symbols) : tokens_(tokens), symbols_(symbols) {}

  // `first` is the token that was already taken: the opcode, or the `@` of a guard.
  Instruction decode(const std::string &first) {
    in_.line = tokens_.line();
    if (first == "@") {
      in_.negated = tokens_.accept("!");
      in_.guard = named(1).slot;
    }
    const std::string opcode = first == "@" ? tokens_.take() : first;
    const Form &form = known_forms().find(opcode);
    in_.handler = form.handler;
    in_.elements = form.elements;
    if (form.syntax == Syntax::LOAD &&
        (form.space == Space::GLOBAL || form.space == Space::GENERIC)) {
      in_.loaded_bytes = form.elements * form.bits[0] / 8;
    }
    may_be_wider_ = form.syntax == Syntax::CONVERT || form.syntax == Syntax::LOAD ||
                    form.syntax == Syntax::STORE;
    if (opcode == "mov.b64") {
      move_with_halves();
    } else {
      operands(form);
    }
    tokens_.expect(";");
    return in_;
  }

  // Empty unless the instruction is a branch.
  const std::string &target() const { return target_; }

 private:
  void operands(const Form &form) {
    switch (form.syntax) {
      case Syntax::COMPUTE:
      case Syntax::CONVERT:
        destination(form.bits[0]);
        sources(form);
        break;
      case Syntax::LOAD:
        list(form.elements, form.bits[0], &Decoder::destination);
        tokens_.expect(",");
        address(form.space);
        break;
      case Syntax::STORE:
        address(form.space);
        tokens_.expect(",");
        list(form.elements, form.bits[0], &Decoder::source);
        break;
      case Syntax::ATOMIC:
        destination(form.bits[0]);
        tokens_.expect(",");
        address(form.space);
        sources(form);
        break;
      case Syntax::BRANCH:
        target_ = tokens_.take();
        break;
      case Syntax::BARRIER:
        tokens_.expect("0");
        in_.is_barrier = true;
        break;
      case Syntax::BARE:
        break;
    }
  }

  // Either side of `mov.b64` may be a pair of 32-bit halves.
  void move_with_halves() {
    if (tokens_.peek() == "{") {
      in_.handler = unpack;
      list(2, 32, &Decoder::destination);
      tokens_.expect(",");
      source(64);
      return;
    }
    destination(64);
    tokens_.expect(",");
    if (tokens_.peek() == "{") {
      in_.handler = pack;
      list(2, 32, &Decoder::source);
    } else {
      source(64);
    }
  }

  // One operand, or several in braces.
  void list(unsigned count, unsigned bits, void (Decoder::*operand)(unsigned)) {
    if (count > 1) tokens_.expect("{");
    for (unsigned i = 0; i < count; i++) {
      if (i > 0) tokens_.expect(",");
      (this->*operand)(bits);
    }
    if (count > 1) tokens_.expect("}");
  }

  void destination(unsigned bits) {
    const std::string name = tokens_.peek();
    const Symbol symbol = named(bits);
    if (symbol.kind != Symbol::REGISTER) throw Error(name + " cannot be written");
    if (count_ > 0 && in_.mask != low_bits(symbol.bits)) throw Error("a vector mixes widths");
    in_.mask = low_bits(symbol.bits);
    in_.operands.at(count_++) = symbol.slot;
  }

  void sources(const Form &form) {
    for (size_t i = 1; i < form.bits.size() && form.bits[i] != 0; i++) {
      tokens_.expect(",");
      source(form.bits[i]);
    }
  }

  void source(unsigned bits) {
    if (!tokens_.at_number()) {
      in_.operands.at(count_++) = named(bits).slot;
      return;
    }
    const u64 value = tokens_.number();
    // As a predicate, any integer but zero is true.
    const u64 held = bits == 1 ? static_cast<u64>(value != 0) : value & low_bits(bits);
    in_.operands.at(count_++) = symbols_.constant(held);
  }

  Symbol named(unsigned bits) {
    const std::string name = tokens_.take();
    const Symbol symbol = symbols_.find(name);
    if (symbol.kind == Symbol::PARAMETER) throw Error(name + " can only be read by ld.param");
    if (symbol.bits < bits || (symbol.bits > bits && !may_be_wider_)) {
      throw Error(name + " has " + std::to_string(symbol.bits) + " bits, not " +
                  std::to_string(bits));
    }
    return symbol;
  }

  // `[name]` or `[name+offset]`. A negative offset is written `+-4`.
  void address(Space space) {
    tokens_.expect("[");
    const std::string name = tokens_.take();
    const Symbol symbol = symbols_.find(name);
    const bool fits = space == Space::PARAM
                          ? symbol.kind == Symbol::PARAMETER
                          : (symbol.kind == Symbol::REGISTER && symbol.bits == 64) ||
                                (symbol.kind == Symbol::SHARED_ARRAY && space == Space::SHARED);
    if (!fits) throw Error(name + " is not an address in this state space");
    in_.base = symbol.slot;
    if (tokens_.accept("+")) in_.offset = static_cast<s64>(tokens_.number());
    tokens_.expect("]");
  }

  Tokens &tokens_;
  Symbols &symbols_;
  Instruction in_;
  size_t count_ = 0;
  // The manual lets only `ld`, `st` and `cvt` use registers that are wider than their types.
  bool may_be_wider_ = false;
  std::string target_;
};

}  // namespace ptx
