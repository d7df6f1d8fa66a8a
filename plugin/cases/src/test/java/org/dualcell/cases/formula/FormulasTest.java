package org.dualcell.cases.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dualcell.Coefficient;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;

class FormulasTest {
  private final Formulas formulas = new Formulas().define("eps", 0.25).define("none", 0);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + 2*x - y/4; 4.25
          x - y - 1; -2
          12/x/y; 2
          -x^2; -4
          (-x)^2; 4
          x^y^2; 512
          x**-y; 0.125
          x^-2 + x^0 + x^13; 8193.25
          (x*8)^0.5; 4
          - -x + +y; 5
          1.0D-3*x + .5 + 2.e1 + 1d1; 30.502
          eps*x; 0.5
          (x < y) + (x > y) + (x <= 2) + (y >= 4) + (x == 2) + (x != 2); 3
          1 < x < y; 1
          1 < y < x; 0
          x > 1 or y > 9 and y > 8; 1
          not x > y and y > x; 1
          if(x > 0, y, log(-x)); 3
          if(x < 0, sqrt(-x), y); 3
          x < 0 and log(-x) > 0; 0
          min(y, x, 7) + max(x, y) + hypot(x, y, 6); 12
          hypot(y*1e200, 4e200)/1e200; 5
          sign(-x) + abs(-y) + floor(y/x); 3
          atan2(x, -x)/pi; 0.75
          """)
  void followsTheGrammar(String text, double expected) {
    assertThat(formulas.field(text).at(2, 3, 0)).isCloseTo(expected, within(1e-12));
    assertThat(
            new Formulas()
                .define("eps", 0.25)
                .number(text.replaceAll("\\bx\\b", "2").replaceAll("\\by\\b", "3")))
        .isCloseTo(expected, within(1e-12));
  }

  @Test
  void functionsAreThoseOfTheirNames() {
    Map<String, DoubleUnaryOperator> known =
        Map.ofEntries(
            Map.entry("sin", Math::sin),
            Map.entry("cos", Math::cos),
            Map.entry("tan", Math::tan),
            Map.entry("asin", Math::asin),
            Map.entry("acos", Math::acos),
            Map.entry("atan", Math::atan),
            Map.entry("sinh", Math::sinh),
            Map.entry("cosh", Math::cosh),
            Map.entry("tanh", Math::tanh),
            Map.entry("exp", Math::exp),
            Map.entry("log", Math::log),
            Map.entry("log10", Math::log10));
    known.forEach(
        (name, function) ->
            assertThat(formulas.field(name + "(z)").at(0, 0, 0.3))
                .isEqualTo(function.applyAsDouble(0.3)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          3; true; false; false
          u; true; false; false
          sin(x)*u + 2*ux - uz/y + 1; true; true; true
          if(x > 0, u, -uy); true; true; true
          u^1 + none*u^2*x; true; false; false
          u*u; false; false; false
          u*ux; false; false; true
          1/u; false; false; false
          abs(u); false; false; false
          if(u > 0, u, z); false; true; false
          """)
  void integrandsKnowTheirStructure(
      String text, boolean linear, boolean position, boolean gradient) {
    Integrand integrand = formulas.integrand(text);
    assertThat(
            List.of(
                integrand.linear(), integrand.dependsOnPosition(), integrand.dependsOnGradient()))
        .containsExactly(linear, position, gradient);
  }

  @ParameterizedTest
  @CsvSource({"eps*pi, false, false", "x, false, true", "1 + u^2, true, false", "u*z, true, true"})
  void coefficientsKnowTheirVariables(String text, boolean solution, boolean position) {
    Coefficient coefficient = formulas.coefficient(text);
    assertThat(coefficient.dependsOnSolution()).isEqualTo(solution);
    assertThat(coefficient.dependsOnPosition()).isEqualTo(position);
  }

  @Test
  void argumentsArriveInOrder() {
    assertThat(formulas.coefficient("x + 10*y + 100*z + 1000*u").at(1, 2, 3, 4)).isEqualTo(4321);
    assertThat(formulas.integrand("u + 10*ux + 100*uy + 1000*uz").at(0, 0, 0, 1, 2, 3, 4))
        .isEqualTo(4321);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1 + epz | 5 | did you mean 'eps'
          sinn(x) | 1 | did you mean 'sin'
          2x | 2 | write *
          x(1) | 1 | write x*(...)
          0,5*x | 2 | with a point
          sin(0,5) | 1 | takes 1 argument, not 2
          (x + 1 | 7 | expected ')'
          x + | 4 | the formula ends
          x = 1 | 3 | write ==
          x + u | 5 | cannot depend on u
          1e999 | 1 | too large
          System.exit(0) | 1 | unknown name
          """)
  void faultsNameColumnAndRemedy(String text, int column, String remedy) {
    assertThatThrownBy(() -> formulas.field(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("column " + column + " ", remedy);
  }

  @Test
  void limitsAreStated() {
    assertThat(formulas.number("(".repeat(200) + "1" + ")".repeat(200))).isEqualTo(1);
    for (String text :
        List.of(
            "(".repeat(50_000), "-".repeat(50_000), "x^".repeat(40_000), "sin(".repeat(20_000))) {
      assertThatThrownBy(() -> formulas.field(text)).hasMessageContaining("limit of 200");
    }
    assertThatThrownBy(() -> formulas.field("x+".repeat(50_000) + "x"))
        .hasMessageContaining("limit is 100000");
    assertThat(formulas.field("x+".repeat(49_999) + "x").at(1, 0, 0)).isEqualTo(50_000);
  }

  @Test
  void equalSubexpressionsAreComputedOnce() {
    Node result = Parser.parse("exp(x*y) + 2*3*exp(y*x)", new Names(), Variable.POSITION);
    assertThat(Graph.schedule(result))
        .extracting(step -> step.operation)
        .containsExactly(Operation.MULTIPLY, Operation.EXP, Operation.MULTIPLY, Operation.ADD);
  }

  @Test
  void noMethodIsTooLongForTheJit() {
    String text =
        IntStream.range(2, 3000)
            .mapToObj(k -> "if(x<" + k + ",y^7,u/" + k + ")")
            .collect(Collectors.joining("+"));
    ClassReader file =
        new ClassReader(Bytecode.classFile(Parser.parse(text, new Names(), -1), Coefficient.class));
    // After the header come one interface, no field, and methods whose one attribute is their code.
    int methods = file.readUnsignedShort(file.header + 12);
    assertThat(methods).isGreaterThan(40);
    for (int k = 0, offset = file.header + 14;
        k < methods;
        k++, offset += 14 + file.readInt(offset + 10)) {
      assertThat(file.readInt(offset + 18)).isBetween(1, 7999);
    }
  }

  @Property(tries = 100, seed = "7")
  void randomFormulasAgreeWithDirectEvaluation(
      @ForAll long seed, @ForAll @IntRange(max = 10) int depth) {
    Sample sample = sample(new Random(seed), depth);
    assertThat(formulas.coefficient(sample.text).at(0.3, -0.7, 0, 1.1))
        .isCloseTo(sample.value, within(1e-9));
  }

  private record Sample(String text, double value) {}

  private static Sample sample(Random random, int depth) {
    if (depth == 0) {
      return List.of(
              new Sample("x", 0.3),
              new Sample("y", -0.7),
              new Sample("u", 1.1),
              new Sample("0", 0),
              new Sample("1", 1))
          .get(random.nextInt(5));
    }
    Sample left = sample(random, depth - 1);
    Sample right = sample(random, depth - 1);
    return switch (random.nextInt(5)) {
      case 0 -> new Sample("(" + left.text + "+" + right.text + ")", left.value + right.value);
      case 1 -> new Sample("(" + left.text + "-" + right.text + ")", left.value - right.value);
      case 2 ->
          new Sample(
              "sin(" + left.text + "*" + right.text + ")", Math.sin(left.value * right.value));
      case 3 ->
          new Sample(
              "(" + left.text + "/(1+" + right.text + "^2))",
              left.value / (1 + Math.pow(right.value, 2)));
      default ->
          new Sample(
              "max(" + left.text + ",-" + right.text + ")", Math.max(left.value, -right.value));
    };
  }
}
