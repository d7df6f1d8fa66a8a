package org.dualcell.cli.report;

import java.util.List;

/** Builds markup. Tags and the names of attributes are ours; all else is escaped on its way in. */
final class Html {
  private final StringBuilder markup = new StringBuilder();

  /** Adds an element around whatever its content adds. Attributes alternate name and value. */
  Html element(String tag, Runnable content, Object... attributes) {
    empty(tag, attributes);
    content.run();
    return trusted("</" + tag + ">");
  }

  /** Adds an element that holds a text. */
  Html element(String tag, String text, Object... attributes) {
    return element(tag, () -> text(text), attributes);
  }

  /** Adds an element without an end tag, such as img. */
  Html empty(String tag, Object... attributes) {
    markup.append('<').append(tag);
    for (int k = 0; k < attributes.length; k += 2) {
      markup.append(' ').append(attributes[k]).append("=\"");
      text(attributes[k + 1].toString());
      markup.append('"');
    }
    return trusted(">");
  }

  Html text(String text) {
    for (int k = 0; k < text.length(); k++) {
      char next = text.charAt(k);
      switch (next) {
        case '<' -> markup.append("&lt;");
        case '>' -> markup.append("&gt;");
        case '&' -> markup.append("&amp;");
        case '"' -> markup.append("&quot;");
        case '\n', '\t' -> markup.append(next);
        default -> markup.append(Character.isISOControl(next) ? ' ' : next);
      }
    }
    return this;
  }

  /** Adds markup in which no user has had a say. */
  Html trusted(String own) {
    markup.append(own);
    return this;
  }

  /** Adds a remark in a quieter type. */
  Html aside(String text) {
    return element("p", text, "class", "aside");
  }

  /** Adds a table whose first column names the rows. */
  Html table(List<String> header, List<List<String>> rows) {
    trusted("<div class=\"scroll\"><table>");
    element("tr", () -> header.forEach(cell -> element("th", cell)));
    rows.forEach(row -> element("tr", () -> row.forEach(cell -> element("td", cell))));
    return trusted("</table></div>\n");
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
