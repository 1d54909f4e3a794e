package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.filter.Hashes;
import org.jspecify.annotations.Nullable;

/** A cursor over the patterns that hold a matched n-gram, by rising ID. */
final class Holders {
  private final SearchState search;
  private @Nullable SharedNgrams shared;
  private HolderLists.@Nullable Reader ids;
  private int ngram = SharedNgrams.NONE;
  private long hash;
  private int index;
  private int count;
  private int id;

  Holders(SearchState search) {
    this.search = search;
  }

  /** Moves to the first holder of {@code text[from, to)}, which an engine has named. */
  void start(byte[] text, int from, int to, int firstId) {
    if (shared == null) {
      shared = search.sharedNgrams();
      ids = shared.newReader();
    }
    hash = Hashes.key(text, from, to - from);
    ngram = shared.find(hash, text, from, to);
    index = 0;
    count = ngram == SharedNgrams.NONE ? 1 : shared.holders(ngram);
    id = firstId;
  }

  boolean next() {
    if (index + 1 >= count) {
      return false;
    }
    HolderLists.Reader reader = requireNonNull(ids);
    if (index++ == 0) {
      reader.start(ngram);
      reader.next();
    }
    id = reader.next();
    return true;
  }

  int id() {
    return id;
  }

  /** The {@link Hashes#key} of the n-gram. */
  long hash() {
    return hash;
  }

  /** See {@link HolderLists#setOf}. */
  int set() {
    return ngram == SharedNgrams.NONE ? -1 : requireNonNull(shared).setOf(ngram);
  }

  /** Passes over the holders after the current one, and returns how many there were. */
  int skipRest() {
    int rest = Math.max(0, count - index - 1);
    count = 0;
    return rest;
  }

  /** Counts a match for every holder, in a time that does not grow with their number. */
  void countInto(PatternCounter.ThreadCounts threadCounts) {
    if (ngram == SharedNgrams.NONE) {
      threadCounts.add(id);
    } else {
      threadCounts.addShared(requireNonNull(shared), ngram);
    }
    count = 0;
  }
}
