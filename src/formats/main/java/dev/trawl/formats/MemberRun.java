package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;

/**
 * Decodes consecutive members of a file in parallel, each as one block: frames of zstd, or streams
 * of bzip2 or xz. It ends before a member that is too large, cut or damaged, and leaves the source
 * there, so it reports no failure itself.
 */
abstract class MemberRun extends BlockDecoder {
  /** The largest member that it takes. */
  final MemberSize capacity;

  private boolean metDamage;

  /** For members a little larger than {@code largest}, whose decoder needs {@code decoderBytes}. */
  MemberRun(
      Lookahead source,
      Compression format,
      Parallelism parallelism,
      MemberSize largest,
      long decoderBytes) {
    super(source, format, false, parallelism, capacity(largest).total() + decoderBytes);
    this.capacity = capacity(largest);
  }

  private static MemberSize capacity(MemberSize member) {
    return new MemberSize(
        Math.max(Sizes.MIB, member.stored() + member.stored() / 2),
        Math.max(2 * Sizes.MIB, member.decoded() + member.decoded() / 4));
  }

  /** Reserves its memory, or returns false if too few members would fit. */
  final boolean start() {
    return capacity.total() <= LARGEST_JOB && reserveFewestJobs();
  }

  /** Whether it ended before a member that it could not decode. */
  final boolean metDamage() {
    return metDamage;
  }

  /** Gives the job the next member, or returns false if that is none or does not fit. */
  abstract boolean readMember(Job job) throws IOException;

  @Override
  final boolean readBlock(Job job) {
    long start = source.offset();
    try {
      if (readMember(job)) {
        return true;
      }
    } catch (IOException e) {
      // The stream that reads this member next meets the same failure, and reports it.
    }
    source.rewind(start);
    return false;
  }

  @Override
  final void handleDamage(Job job) {
    metDamage = true;
    source.rewind(job.offset);
  }
}
