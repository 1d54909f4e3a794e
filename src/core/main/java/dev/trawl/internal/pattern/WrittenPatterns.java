package dev.trawl.internal.pattern;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Gives patterns as the user wrote them, by ID and in any order. It keeps the blocks that it has
 * read, and drops them all when they pass its limit. Thread-safe.
 */
public final class WrittenPatterns {
  private final Patterns patterns;
  private final Map<Integer, PatternBlock> blocks = new ConcurrentHashMap<>();
  private final long mostBytes;
  private final AtomicLong keptBytes = new AtomicLong();

  /** Without a limit. */
  public WrittenPatterns(Patterns patterns) {
    this(patterns, Long.MAX_VALUE);
  }

  public WrittenPatterns(Patterns patterns, long mostBytes) {
    this.patterns = patterns;
    this.mostBytes = mostBytes;
  }

  public byte[] copy(int id) {
    if (keptBytes.get() > mostBytes) {
      keptBytes.set(0);
      blocks.clear();
    }
    PatternBlock block = blocks.computeIfAbsent(patterns.blockOf(id), this::read);
    return block.copy(block.indexOf(id));
  }

  private PatternBlock read(int number) {
    PatternBlock block = new PatternBlock();
    block.reset(number, patterns.firstIds().get(number));
    patterns.source().read(number, block);
    keptBytes.addAndGet(block.footprint());
    return block;
  }
}
