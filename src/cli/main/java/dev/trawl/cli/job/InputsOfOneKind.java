package dev.trawl.cli.job;

import static java.util.Objects.requireNonNull;

import dev.trawl.cli.files.Operand;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The inputs that a test answers as it does the first. The others are kept for a second search. */
final class InputsOfOneKind implements Iterator<Operand> {
  private final Iterator<Operand> all;
  private final Predicate<Operand> test;
  private final boolean kind;
  private final List<Operand> others = new ArrayList<>();
  private @Nullable Operand next;

  InputsOfOneKind(Iterator<Operand> all, Predicate<Operand> test) {
    this.all = all;
    this.test = test;
    next = all.hasNext() ? all.next() : null;
    kind = next != null && test.test(next);
  }

  /** The test's answer for these inputs. */
  boolean kind() {
    return kind;
  }

  /** Those that have been passed over. */
  List<Operand> others() {
    return others;
  }

  @Override
  public boolean hasNext() {
    while (next == null && all.hasNext()) {
      Operand input = all.next();
      if (test.test(input) == kind) {
        next = input;
      } else {
        others.add(input);
      }
    }
    return next != null;
  }

  @Override
  public Operand next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Operand input = requireNonNull(next);
    next = null;
    return input;
  }
}
