package org.dualcell.cases.datafile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An element of the flat XML in which GDAL keeps metadata. Like GDAL, and unlike a parser, it takes
 * names in any letter case, and text that is not well formed.
 */
record Markup(String attributes, String content) {
  private static final Pattern ENTITY = Pattern.compile("&(lt|gt|quot|apos|amp|#\\d{1,4});");

  static Markup of(String document) {
    return new Markup("", document);
  }

  /** The elements with a tag within this one; none holds another. */
  List<Markup> all(String tag) {
    Matcher start = Pattern.compile("(?i)<" + tag + "(\\s[^<>]*+)?>").matcher(content);
    Matcher end = Pattern.compile("(?i)</" + tag + "\\s*+>").matcher(content);
    List<Markup> found = new ArrayList<>();
    for (int from = 0; start.find(from); ) {
      boolean empty = start.group().endsWith("/>");
      if (!empty && !end.find(start.end())) {
        break;
      }
      from = empty ? start.end() : end.start();
      found.add(new Markup(start.group(), content.substring(start.end(), from)));
    }
    return found;
  }

  /** The text of the first of those. */
  Optional<String> text(String tag) {
    return all(tag).stream().findFirst().map(Markup::text);
  }

  /** GDAL escapes the items of a TIFF twice. */
  String text() {
    return unescaped(unescaped(content.strip()));
  }

  boolean has(String attribute, String value) {
    return Pattern.compile("(?i)\\s" + attribute + "\\s*+=\\s*+[\"']" + value + "[\"']")
        .matcher(attributes)
        .find();
  }

  private static String unescaped(String text) {
    return ENTITY
        .matcher(text)
        .replaceAll(
            entity ->
                Matcher.quoteReplacement(
                    switch (entity.group(1)) {
                      case "lt" -> "<";
                      case "gt" -> ">";
                      case "quot" -> "\"";
                      case "apos" -> "'";
                      case "amp" -> "&";
                      default -> Character.toString(Integer.parseInt(entity.group(1).substring(1)));
                    }));
  }
}
