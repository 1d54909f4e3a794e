package dev.trawl.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordsTest {
  private final List<String> opened = new ArrayList<>();

  /** Otherwise a writer of two named pipes and the search would each wait for the other. */
  @Test
  void bothFilesOfMatesAreOpenedBeforeAnyRecordIsRead() {
    try (Records records = Records.paired(pipe("1"), pipe("2"), Settings.defaults())) {
      records.likelyBases(-1);
      assertThat(opened).containsExactly("1", "2");
    }
  }

  private Input pipe(String name) {
    return Input.opening(
        name,
        () -> {
          opened.add(name);
          return new Content.Streamed(InputStream.nullInputStream(), true);
        });
  }
}
