package org.dualcell.cases;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.spi.TextEncoding;

/**
 * The text of a case file, with plain line ends.
 *
 * @param doubt why the text may be garbled, with the remedy; empty if its encoding is sure
 */
record CaseText(String content, String doubt) {
  private static final Pattern DECLARATION =
      Pattern.compile("\\A(?:.*\\R)?#.*?coding[:=]\\s*([\\w.-]+)");

  /**
   * Western words have an accent here and there. Other scripts give runs of such bytes, or signs
   * within words.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[^\\x00-\\x7f]{3}|\\uFFFD|[^\\x00-\\x7f]\\\\|(?<=\\p{L})[\\xa1-\\xaf\\xb1-\\xbf\\xd7\\xf7\\u2020-\\u2030](?=\\p{L})|(?<![A-Za-z])[^\\x00-\\x7f]{2}(?![A-Za-z])");

  /**
   * Unicode is known by its bytes. Anything else is as a first line declares it, or else
   * Windows-1252.
   */
  static CaseText of(Path file, byte[] bytes) {
    String guess = TextEncoding.decode(bytes);
    if (bytes.length >= 4 && ByteBuffer.wrap(bytes).getInt() == 0xfffe0000) {
      return sure(new String(bytes, Charset.forName("UTF-32")));
    }
    if (isUtf8(bytes) || IntStream.range(0, bytes.length).anyMatch(k -> bytes[k] == 0)) {
      return sure(guess);
    }
    Matcher declared = DECLARATION.matcher(guess);
    if (declared.find()) {
      try {
        return sure(new String(bytes, Charset.forName(declared.group(1))));
      } catch (IllegalArgumentException unknown) {
        throw new InputException(
            file
                + ":1: the encoding '"
                + declared.group(1)
                + "' is unknown; save the file as UTF-8",
            unknown);
      }
    }
    String content = sure(guess).content;
    List<String> lines = content.lines().toList();
    return new CaseText(
        content,
        IntStream.range(0, lines.size())
            .filter(line -> NOT_WESTERN.matcher(lines.get(line)).find())
            .mapToObj(
                line ->
                    file
                        + ":"
                        + (line + 1)
                        + ": the file is not in UTF-8, and this line seems garbled as Windows-1252;"
                        + " save it as UTF-8, or name its encoding in a first line such as '#"
                        + " coding: windows-1251'")
            .findFirst()
            .orElse(""));
  }

  private static CaseText sure(String text) {
    return new CaseText(text.replace("\r\n", "\n").replace('\r', '\n'), "");
  }

  private static boolean isUtf8(byte[] bytes) {
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException other) {
      return false;
    }
  }
}
