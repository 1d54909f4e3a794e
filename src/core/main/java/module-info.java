/** Exact search for millions of fixed strings. Start at {@link dev.trawl.Dictionary}. */
@org.jspecify.annotations.NullMarked
module dev.trawl {
  requires static org.jspecify;

  exports dev.trawl;
  exports dev.trawl.spi;

  uses dev.trawl.spi.Backend;
}
