package dev.trawl.internal.searcher;

import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.CpuAutomatonScanner;
import dev.trawl.internal.automaton.CpuAutomatonScanner.Verdict;
import dev.trawl.internal.automaton.StringWalk;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.search.AutomatonMatcher;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Utf8;
import dev.trawl.internal.warning.TextCheck;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The idle {@link ShortSearch}es of a dictionary, and the {@link StringWalk} that they share. It is
 * a pool and not a thread-local, because a handler may search again and threads outlive
 * dictionaries. Thread-safe.
 */
final class ShortSearchPool {
  /** Checking every short text would slow a caller that searches millions of them. */
  private static final int CHECKED_TEXTS = 1000;

  /** A longer string without a match is scanned much faster in interleaved streams. */
  private static final int MOST_STEPPED_CHARS = 512;

  private static final int SLOTS = 64;

  /** Keeps each slot in a cache line of its own. */
  private static final int SPACING = 16;

  private final SearchState state;
  private final MatchKind kind;
  private final @Nullable StringWalk walk;
  private final @Nullable TextCheck textCheck;
  private final AtomicInteger checked = new AtomicInteger();

  /** Each thread tries its own slot first, so threads rarely contend. */
  private final AtomicReferenceArray<@Nullable ShortSearch> slots =
      new AtomicReferenceArray<>(SLOTS * SPACING);

  private final Queue<ShortSearch> overflow = new ConcurrentLinkedQueue<>();
  private volatile @Nullable ShortSearchPool other;

  ShortSearchPool(SearchState state, MatchKind kind, @Nullable TextCheck textCheck) {
    this.state = state;
    this.kind = kind;
    this.walk = StringWalks.of(state, kind);
    this.textCheck = textCheck;
  }

  /** Whether a string of up to {@link ShortSearch#MOST_CHARS} has a match. */
  boolean containsMatch(String string) {
    Verdict verdict = walk == null ? Verdict.UNKNOWN : walk.search(string);
    if (verdict == Verdict.UNKNOWN) {
      return searchForMatch(string);
    }
    check(string);
    return verdict == Verdict.OCCURS;
  }

  /** Where matches are common, the automaton finds one before the string could be encoded. */
  private boolean searchForMatch(String string) {
    MatchRules rules = state.compiled().rules();
    AutomatonMatcher direct = state.plan().find(AutomatonMatcher.class);
    Verdict verdict =
        StringWalks.suit(state)
                && direct != null
                && direct.scanner() instanceof CpuAutomatonScanner scanner
                && string.length() <= MOST_STEPPED_CHARS
            ? scanner.searchAscii(string, rules.ignoreCase())
            : Verdict.UNKNOWN;
    if (verdict == Verdict.OCCURS) {
      return true;
    }
    try (ShortSearch search = take()) {
      return search.load(string).containsMatchBeyond(verdict == Verdict.ABSENT ? direct : null);
    }
  }

  /** A pool for another kind of matches. Threads that race may each make one, which is harmless. */
  ShortSearchPool forKind(MatchKind wanted) {
    ShortSearchPool pool = other;
    if (pool == null || pool.kind != wanted) {
      pool = new ShortSearchPool(state, wanted, textCheck);
      other = pool;
    }
    return pool;
  }

  ShortSearch take() {
    ShortSearch idle = slots.getAndSet(slot(), null);
    if (idle == null) {
      idle = overflow.poll();
    }
    return idle != null ? idle : new ShortSearch(this, state, kind, walk);
  }

  /** If two threads fill a slot at once, one search is left to the garbage collector. */
  void release(ShortSearch search) {
    int slot = slot();
    if (slots.getPlain(slot) == null) {
      slots.setRelease(slot, search);
    } else {
      overflow.add(search);
    }
  }

  /** The check for the next short text, or null once enough have been checked. */
  @Nullable TextCheck nextCheck() {
    return checked.get() < CHECKED_TEXTS && checked.getAndIncrement() < CHECKED_TEXTS
        ? textCheck
        : null;
  }

  void check(byte[] text, int length) {
    TextCheck check = nextCheck();
    if (check != null) {
      check.check("text", text, 0, length, true, null);
    }
  }

  void check(String string) {
    if (checked.get() < CHECKED_TEXTS) {
      byte[] text = new byte[3 * string.length() + Bytes.PADDING];
      check(text, Utf8.encode(string, text));
    }
  }

  @SuppressWarnings("deprecation") // Its successor needs Java 19.
  private static int slot() {
    return ((int) Thread.currentThread().getId() & (SLOTS - 1)) * SPACING;
  }
}
