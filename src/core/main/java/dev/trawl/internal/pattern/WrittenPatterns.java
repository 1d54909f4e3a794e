package dev.trawl.internal.pattern;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives patterns as the user wrote them, by ID and in any order. It keeps the blocks that it has
 * read. Thread-safe.
 */
public final class WrittenPatterns {
  private final Patterns patterns;
  private final Map<Integer, PatternBlock> blocks = new ConcurrentHashMap<>();

  public WrittenPatterns(Patterns patterns) {
    this.patterns = patterns;
  }

  public byte[] copy(int id) {
    PatternBlock block = blocks.computeIfAbsent(patterns.blockOf(id), this::read);
    return block.copy(block.indexOf(id));
  }

  private PatternBlock read(int number) {
    PatternBlock block = new PatternBlock();
    block.reset(number, patterns.firstIds().get(number));
    patterns.source().read(number, block);
    return block;
  }
}
