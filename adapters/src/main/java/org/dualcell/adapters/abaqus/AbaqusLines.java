package org.dualcell.adapters.abaqus;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.dualcell.adapters.abaqus.Scope.Card;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.spi.MeshReadRequest;
import org.jspecify.annotations.Nullable;

/** The keyword and data lines of an input file, with included files in their places. */
final class AbaqusLines implements Closeable {
  /** Far more than any deck includes; it stops files that include each other. */
  private static final int MOST_INCLUDES = 200;

  private static final Pattern FIELD = Pattern.compile("(?:\"[^\"]*+\"?|[^,\"]++)++");

  private final MeshReadRequest request;
  private final Deque<Tokenizer> open = new ArrayDeque<>();
  private final List<MeshReadRequest> included = new ArrayList<>();
  private @Nullable Card ahead;

  AbaqusLines(MeshReadRequest request) throws IOException {
    this.request = request;
    open.push(Tokenizer.of(request.input(), request.name()).withCommas());
  }

  Tokenizer text() {
    return open.element();
  }

  /** Moves to the next data; false if a keyword or the end comes first. */
  boolean hasData() throws IOException {
    while (ahead == null) {
      if (!text().hasWord()) {
        if (open.size() == 1) {
          return false;
        }
        open.pop();
      } else if (!text().nextStartsWith('*')) {
        return true;
      } else if (text().nextStartsWith("**")) {
        text().skipLine();
      } else {
        Card card = readCard();
        if (card.keyword().equals("INCLUDE")) {
          include(card);
        } else {
          ahead = card;
        }
      }
    }
    return false;
  }

  /** The next keyword line, after any data that were not read. */
  Optional<Card> next() throws IOException {
    while (hasData()) {
      text().skipLine();
    }
    Optional<Card> card = Optional.ofNullable(ahead);
    ahead = null;
    return card;
  }

  /** Goes on in the file that a card names as its INPUT. */
  void include(Card card) throws IOException {
    if (included.size() == MOST_INCLUDES) {
      throw card.fault(
          "more than " + MOST_INCLUDES + " files are included; check that none includes itself");
    }
    MeshReadRequest source =
        MeshReadRequest.open(request.reference(card.get("INPUT"), card::fault));
    included.add(source);
    open.push(Tokenizer.of(source.input(), source.name()).withCommas());
  }

  private Card readCard() throws IOException {
    String place = text().place();
    StringBuilder line = new StringBuilder(text().restOfLine());
    while (line.charAt(line.length() - 1) == ','
        && text().hasWord()
        && Character.isLetter(text().peek())) {
      line.append(text().restOfLine());
    }
    List<String> fields = fields(line.toString());
    Map<String, String> parameters = new HashMap<>();
    for (String field : fields.subList(1, fields.size())) {
      String[] sides = field.split("=", 2);
      parameters.put(key(sides[0]), sides.length > 1 ? sides[1].strip() : "");
    }
    return new Card(key(fields.get(0).substring(1)), parameters, place);
  }

  /** Keywords and names match in any letter case, and without their blanks. */
  static String key(String name) {
    return name.replace(" ", "").replace("\t", "").toUpperCase(Locale.ROOT);
  }

  /** What stands between the commas of a line, without quotes. */
  static List<String> fields(String line) {
    return FIELD
        .matcher(line)
        .results()
        .map(field -> field.group().strip().replace("\"", ""))
        .filter(field -> !field.isEmpty())
        .toList();
  }

  /** The numbers of a data line; an empty field is 0, and further ones are skipped. */
  double[] reals(int count) throws IOException {
    Tokenizer text = text();
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      text.skipBlanks();
      if (!text.skip(',') && text.hasWordInLine()) {
        values[k] = text.real();
        text.skipBlanks();
        text.skip(',');
      }
    }
    text.skipLine();
    return values;
  }

  @Override
  public void close() throws IOException {
    for (MeshReadRequest source : included) {
      source.close();
    }
  }
}
