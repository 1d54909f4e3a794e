package dev.trawl.formats;

/** The stored size of a frame or stream, and a bound on its decoded size. */
record MemberSize(long stored, long decoded) {
  static final MemberSize NONE = new MemberSize(0, 0);

  MemberSize max(MemberSize other) {
    return new MemberSize(Math.max(stored, other.stored), Math.max(decoded, other.decoded));
  }

  long total() {
    return stored + decoded;
  }
}
