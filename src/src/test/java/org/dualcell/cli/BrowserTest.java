package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports as Chromium shows, drives and prints them. */
class BrowserTest {
  private static final String MARKUP =
      "</title></pre></script><script>throw 1</script><img src=x>&\"${1}";

  /** u = t + x, on a box or a rectangle. */
  private static final String WARMING =
      """
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 1]
      y = [0, 1]
      %s
      [time]
      end = 1
      save = 4
      [equation]
      storage = 1
      source = 1
      initial = "x"
      [boundary.default]
      value = "t + x"
      [goal]
      name = '%s'
      unit = '%2$s'
      type = "point"
      at = [0.5, 0.5%s]
      tolerance = 0.01
      [report]
      title = '%2$s'
      notes = '%2$s'
      """;

  /** Counts what has really been decoded and laid out. */
  private static final String INSPECTION =
      """
      (() => {
        const all = selector => [...document.querySelectorAll(selector)];
        const colours = image => {
          const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
          canvas.drawImage(image, 0, 0);
          return new Set(new Uint32Array(canvas.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data.buffer)).size;
        };
        const page = document.documentElement;
        return [
          'blank ' + all('img').filter(image => image.naturalWidth < 50 || colours(image) < 2).length,
          'hidden ' + all('img').filter(image => !image.checkVisibility()).length,
          'fetched ' + performance.getEntriesByType('resource').filter(own => !own.name.startsWith('blob:')).length,
          'fits ' + (page.scrollWidth <= page.clientWidth),
          'pictures ' + all('img').length].join(';');
      })()
      """;

  /** The share of the colour bar at which the solid's pixel in the middle of the canvas lies. */
  private static final String MIDDLE =
      """
      (() => {
        const canvas = document.querySelector('#scene canvas');
        const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        pen.drawImage(canvas, 0, 0);
        const pixel = pen.getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
        const bands = [...document.querySelectorAll('#scene .field rect')];
        const start = k => k < bands.length ? parseFloat(bands[k].getAttribute('x')) / 100 : 1;
        const found = bands.findIndex(band => [0, 1, 2].every(k =>
          Math.abs(parseInt(band.getAttribute('fill').substr(1 + 2 * k, 2), 16) - pixel[k]) < 3));
        return found < 0 ? -1 : (start(found) + start(found + 1)) / 2;
      })()
      """;

  private static final String READY =
      """
      new Promise(done => setInterval(() => {
        if (document.querySelector('#scene .controls') && document.querySelector('canvas').width > 300) done();
      }, 20))
      """;

  @TempDir Path folder;

  private Path report(String text) throws IOException {
    Outcome.solved(folder, text);
    return folder.resolve("out/report.html");
  }

  private static void set(Browser browser, String label, String value) throws IOException {
    browser.evaluate(
        """
        { const input = document.querySelector('[aria-label="%s"]');
          input.value = '%s';
          input.dispatchEvent(new Event('input', {bubbles: true})); }
        """
            .formatted(label, value));
  }

  @Test
  void aSolidIsTurnedCutAndSteppedThrough() throws IOException {
    Path page = report(WARMING.formatted("z = [0, 1]", MARKUP, ", 0.5"));
    try (Browser browser = new Browser(folder.resolve("profile"))) {
      browser.open(page, 1200, true);
      browser.evaluate(READY);
      // The bar runs from 0.25 to 2. A cut through the centre shows u there, in its true colour.
      set(browser, "cut", "y");
      for (int frame = 0; frame < 4; frame++) {
        set(browser, "time", Integer.toString(frame));
        assertThat(Double.parseDouble(browser.evaluate(MIDDLE)))
            .isCloseTo((frame / 4.0 + 0.5) / 1.75, within(0.06));
      }
      String picture = "document.querySelector('canvas').toDataURL()";
      browser.evaluate("document.querySelector('canvas').scrollIntoView()");
      String before = browser.evaluate(picture);
      browser.drag(500, 200, 60);
      assertThat(browser.evaluate(picture).equals(before)).as("it stands still").isFalse();
      assertThat(browser.evaluate("document.querySelector('.mark').textContent")).isEqualTo(MARKUP);
      assertThat(browser.evaluate(INSPECTION)).startsWith("blank 0;hidden 0;fetched 0;fits true;");

      browser.open(page, 1200, false);
      assertThat(browser.evaluate(INSPECTION)).startsWith("blank 0;hidden 0;fetched 0;fits true;");
      assertThat(browser.evaluate("document.querySelector('#scene').checkVisibility()"))
          .isEqualTo("false");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void framesAreSteppedThroughOnAPhoneAndAllPrinted() throws IOException {
    Path page = report(WARMING.formatted("", MARKUP, ""));
    try (Browser browser = new Browser(folder.resolve("profile"))) {
      browser.open(page, 420, true);
      String shown =
          "[...document.querySelectorAll('.frames figcaption')]"
              + ".filter(own => own.checkVisibility()).map(own => own.textContent).join()";
      assertThat(browser.evaluate(shown)).isEqualTo("u (" + MARKUP + ") at t = 1");
      set(browser, "time", "0");
      assertThat(browser.evaluate(shown)).isEqualTo("u (" + MARKUP + ") at t = 0.25");
      assertThat(browser.evaluate("document.querySelector('h1').textContent")).isEqualTo(MARKUP);
      assertThat(browser.evaluate(INSPECTION)).startsWith("blank 0;hidden 3;fetched 0;fits true;");

      String printed = new String(browser.print(), StandardCharsets.ISO_8859_1);
      assertThat(printed.split("/Subtype /Image", -1).length - 1)
          .isEqualTo(Integer.parseInt(browser.evaluate("document.images.length")));
      assertThat(browser.errors()).isEmpty();
    }
    assertThat(Files.readString(page)).doesNotContain("throw 1</script>", "src=x>");
  }
}
