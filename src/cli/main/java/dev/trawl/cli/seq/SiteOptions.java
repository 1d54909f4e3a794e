package dev.trawl.cli.seq;

import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.seq.Flanks;
import dev.trawl.seq.Region;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that say where in a record a match may lie. */
final class SiteOptions {
  static final Option PAM =
      Option.repeatable("--pam=SEQ", "a match must be directly followed by SEQ, as NGG; repeats");
  static final Option PAM5 =
      Option.repeatable("--pam5=SEQ", "a match must directly follow the PAM SEQ, as TTTV; repeats");
  private static final Option BEFORE =
      Option.repeatable("--before=SEQ", "the same for any SEQ, such as a vector's end; repeats");
  private static final Option REGION =
      new Option("--region=A:B", "a match must lie within bases A to B; -1 is a record's last");

  static final List<Option> ALL = List.of(PAM, PAM5, BEFORE, REGION);

  private SiteOptions() {}

  static Flanks flanks(Arguments arguments) {
    return new Flanks(codes(arguments, PAM5, BEFORE), codes(arguments, PAM), arguments.has(REGION));
  }

  /** Null for all of each record. */
  static @Nullable Region region(Arguments arguments) {
    Arguments.Given given = arguments.last(REGION);
    if (given == null) {
      return null;
    }
    arguments.refuseTogether(REGION, QueryOptions.CIRCULAR);
    String text = given.value().text();
    String[] ends = text.split(":", -1);
    Region region =
        text.matches("-?[0-9]{1,18}:-?[0-9]{1,18}")
            ? new Region(Long.parseLong(ends[0]), Long.parseLong(ends[1]))
            : null;
    if (region == null || !region.isValid()) {
      throw arguments.invalid(
          given, "a first base and a last, from 1 or back from -1, such as 1:20, 21:-1 or -20:-1");
    }
    return region;
  }

  private static List<String> codes(Arguments arguments, Option... options) {
    List<String> all = new ArrayList<>();
    for (Arguments.Given given : arguments.all(options)) {
      String codes = given.value().text();
      if (codes.isEmpty() || !Flanks.isValid(codes)) {
        throw arguments.invalid(given, "bases or IUPAC codes");
      }
      all.add(codes);
    }
    return all;
  }
}
