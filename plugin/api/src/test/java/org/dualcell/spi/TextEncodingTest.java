package org.dualcell.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextEncodingTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void readsWhatEditorsSave(String charset, boolean mark) throws IOException {
    String text = "name = \"côté €\"\r\n".repeat(2000);
    byte[] bytes = ((mark ? "\ufeff" : "") + text).getBytes(Charset.forName(charset));
    assertThat(TextEncoding.decode(bytes)).isEqualTo(text);
    byte[] narrow = TextEncoding.narrow(new ByteArrayInputStream(bytes)).readAllBytes();
    assertThat(narrow).startsWith('n', 'a');
    assertThat(TextEncoding.decode(narrow)).isEqualTo(text);
  }

  @Test
  void aLegacyByteDoesNotSpoilTheRest() {
    byte[] bytes = "Wärme # ?C".getBytes(StandardCharsets.UTF_8);
    bytes[bytes.length - 2] = (byte) 0xb0;
    assertThat(TextEncoding.decode(bytes)).isEqualTo("Wärme # °C");
  }

  @Test
  void keepsSurrogatePairsWhole() throws IOException {
    String text = "ab" + Character.toString(0x1d6fc).repeat(10_000);
    InputStream wide = new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_16LE));
    assertThat(TextEncoding.narrow(wide).readAllBytes())
        .isEqualTo(text.getBytes(StandardCharsets.UTF_8));
  }
}
