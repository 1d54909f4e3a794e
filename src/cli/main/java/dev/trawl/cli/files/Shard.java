package dev.trawl.cli.files;

import dev.trawl.TrawlException;
import dev.trawl.formats.ShardRange;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One of {@code count} equal shares of the inputs' stored bytes, concatenated. Every process
 * computes the same boundaries from the same command line, so they need not communicate.
 *
 * @param number from 1
 */
public record Shard(int number, int count) {
  public static final Option OPTION =
      new Option("--shard=I/N", "search only the Ith of N shares of the bytes, from 1/N");

  /** The share that a command line asks for, or null if it asks for everything. */
  public static @Nullable Shard of(Arguments arguments) {
    Arguments.Given given = arguments.last(OPTION);
    if (given == null) {
      return null;
    }
    Matcher parts = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})").matcher(given.value().text());
    if (parts.matches()) {
      Shard shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (shard.number >= 1 && shard.number <= shard.count) {
        return shard;
      }
    }
    throw arguments.invalid(given, "I/N with I from 1 to N, such as 1/8");
  }

  /** Refuses these options in a sharded run. */
  public static void refuse(Arguments arguments, Option... options) {
    Arguments.Given given = arguments.has(OPTION) ? arguments.last(options) : null;
    if (given != null) {
      throw refusal(given.option().name());
    }
  }

  public static TrawlException refusal(String option) {
    return new TrawlException(
        "--shard cannot go with " + option + ", which needs to know what other shards hold");
  }

  /**
   * This share of the inputs.
   *
   * @param detectsBinary whether a NUL changes what is printed of the lines after it
   * @param wholeLines whether a line and all of its matches must be in one share
   */
  public Iterator<Operand> of(
      Iterable<Operand> operands, boolean detectsBinary, boolean wholeLines) {
    List<Operand> all = regularFiles(operands);
    long total = 0;
    for (Operand operand : all) {
      total += weight(operand.storedSize());
    }
    long from = boundary(total, number - 1);
    long to = boundary(total, number);
    List<Operand> own = new ArrayList<>();
    long start = 0;
    for (Operand operand : all) {
      long end = start + weight(operand.storedSize());
      if (Math.max(from, start) < Math.min(to, end)) {
        ShardRange portion =
            new ShardRange(
                Math.max(0, from - start), to < end ? to - start : ShardRange.END, wholeLines);
        own.add(operand.narrowed(portion, detectsBinary));
      }
      start = end;
    }
    return own.iterator();
  }

  /** This share of the inputs, none of which is divided. */
  public List<Operand> wholeFiles(Iterable<Operand> operands) {
    return wholeFiles(regularFiles(operands), Operand::storedSize);
  }

  /**
   * This share of items that cannot be divided, such as files or pairs of files. The shares are
   * consecutive. An item belongs to the share that holds its middle byte, so N items of nearly one
   * size go to N different shards.
   */
  public <T> List<T> wholeFiles(List<T> all, ToLongFunction<T> storedSize) {
    long total = 0;
    for (T item : all) {
      total += weight(storedSize.applyAsLong(item));
    }
    long from = boundary(total, number - 1);
    long to = boundary(total, number);
    List<T> own = new ArrayList<>();
    long start = 0;
    for (T item : all) {
      long weight = weight(storedSize.applyAsLong(item));
      long middle = start + weight / 2;
      if (middle >= from && middle < to) {
        own.add(item);
      }
      start += weight;
    }
    return own;
  }

  private static List<Operand> regularFiles(Iterable<Operand> operands) {
    List<Operand> all = new ArrayList<>();
    for (Operand operand : operands) {
      if (operand.storedSize() == Operand.STREAM) {
        throw new TrawlException(operand.name() + ": --shard needs regular files, not a stream");
      }
      all.add(operand);
    }
    return all;
  }

  /** An input that is empty or unreadable must belong to one shard too. */
  private static long weight(long storedSize) {
    return Math.max(1, storedSize);
  }

  /** Exactly {@code total * shares / count}, without overflow. */
  private long boundary(long total, int shares) {
    return total / count * shares + total % count * shares / count;
  }
}
