package dev.trawl;

/** Says what to put in the place of each match. */
@FunctionalInterface
public interface Replacer {
  /**
   * Calls come in the text's order and never overlap, but in a large text they may come from a
   * thread other than the caller's.
   *
   * @param found the match as the text has it, which may differ from its pattern in case or spacing
   * @param id the pattern's ID
   * @return the replacement, which is taken literally and must not be null. Returning {@code found}
   *     leaves the match as it is, even if its bytes are not UTF-8.
   */
  CharSequence replace(String found, int id);
}
