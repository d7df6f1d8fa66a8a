package org.dualcell.cases.formula;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Coefficient;
import org.dualcell.Field;
import org.dualcell.Integrand;
import org.dualcell.cases.formula.Node.Argument;
import org.dualcell.cases.formula.Node.Constant;
import org.dualcell.cases.formula.Node.Step;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Turns a formula's graph into a {@link Formula} whose code runs straight through. No text of the
 * formula reaches the class: only numbers and {@link Operation}s do.
 *
 * <p>HotSpot never compiles a method of more than 8000 bytes. So a long formula is cut into parts,
 * which pass the variables and their common values through an array made for each call.
 */
final class Bytecode {
  /** A step takes at most 35 bytes. */
  private static final int STEPS_PER_METHOD = 220;

  private static final int VARIABLES = Variable.values().length;

  /** After the variables, or after a part's array, come the inputs and the formula itself. */
  private static final String CONTEXT = "[DL" + Type.getInternalName(Formula.class) + ";";

  private static final String VALUE = "(" + "D".repeat(VARIABLES) + CONTEXT + ")D";
  private static final int FIRST_FREE_LOCAL = 2 * VARIABLES + 2;
  private static final String NAME =
      Bytecode.class.getPackageName().replace('.', '/') + "/Compiled";
  private static final String PART = "([D" + CONTEXT + ")D";

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final Node result;
  private final List<Node> inputs;
  private final List<Step> calls;
  private final List<List<Step>> parts = new ArrayList<>();

  /** The place in the array of each step that a later part needs. */
  private final Map<Node, Integer> slots = new HashMap<>();

  private Bytecode(Node result) {
    this.result = result;
    List<Step> steps = Graph.schedule(result);
    inputs = Graph.inputs(result);
    calls = steps.stream().filter(step -> step.callee != null).toList();
    for (int from = 0; from < steps.size(); from += STEPS_PER_METHOD) {
      List<Step> part = steps.subList(from, Math.min(steps.size(), from + STEPS_PER_METHOD));
      parts.add(part);
      for (Step step : part) {
        for (Node operand : step.operands) {
          if (operand instanceof Step && operand.index < part.get(0).index) {
            slots.putIfAbsent(operand, VARIABLES + slots.size());
          }
        }
      }
    }
  }

  /**
   * An instance of {@link Field}, {@link Coefficient} or {@link Integrand} that computes a node.
   */
  static <T> T compile(Node result, Class<T> type) {
    try {
      Class<?> compiled =
          MethodHandles.lookup().defineHiddenClass(classFile(result, type), true).lookupClass();
      Formula formula = (Formula) compiled.getDeclaredConstructor().newInstance();
      formula.define(result);
      return type.cast(formula);
    } catch (ReflectiveOperationException fault) {
      throw new IllegalStateException(fault);
    }
  }

  static byte[] classFile(Node result, Class<?> type) {
    return new Bytecode(result).write(type);
  }

  private byte[] write(Class<?> type) {
    String object = Type.getInternalName(Formula.class);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        NAME,
        null,
        object,
        new String[] {Type.getInternalName(type)});
    MethodVisitor constructor = begin(0, "<init>", "()V");
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, object, "<init>", "()V", false);
    end(constructor, Opcodes.RETURN);

    answer("dependsOnPosition", (result.variables & Variable.POSITION) != 0);
    answer("dependsOnSolution", (result.variables & Variable.U.bit()) != 0);
    answer("dependsOnGradient", (result.variables & Variable.GRADIENT) != 0);
    answer("linear", result.degree < Node.NONLINEAR);
    for (int arguments : new int[] {3, 4, VARIABLES}) {
      entry(arguments, false);
      entry(arguments, true);
    }
    MethodVisitor value = begin(Opcodes.ACC_STATIC, "value", VALUE);
    if (parts.size() > 1) {
      callParts(value);
    } else {
      compute(value, parts.isEmpty() ? List.of() : parts.get(0), result);
    }
    end(value, Opcodes.DRETURN);
    writer.visitEnd();
    return writer.toByteArray();
  }

  private void answer(String question, boolean answer) {
    MethodVisitor code = begin(Opcodes.ACC_PUBLIC, question, "()Z");
    code.visitInsn(answer ? Opcodes.ICONST_1 : Opcodes.ICONST_0);
    end(code, Opcodes.IRETURN);
  }

  /** The method {@code at} or {@code given} with so many arguments; the other variables are 0. */
  private void entry(int arguments, boolean given) {
    MethodVisitor code =
        begin(
            Opcodes.ACC_PUBLIC,
            given ? "given" : "at",
            descriptor(arguments).replace("(", given ? "([D" : "("));
    for (int k = 0; k < VARIABLES; k++) {
      if (k < arguments) {
        code.visitVarInsn(Opcodes.DLOAD, (given ? 2 : 1) + 2 * k);
      } else {
        code.visitInsn(Opcodes.DCONST_0);
      }
    }
    code.visitVarInsn(Opcodes.ALOAD, given ? 1 : 0);
    if (!given) {
      code.visitFieldInsn(Opcodes.GETFIELD, Type.getInternalName(Formula.class), "unknown", "[D");
    }
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, NAME, "value", VALUE, false);
    end(code, Opcodes.DRETURN);
  }

  private void callParts(MethodVisitor code) {
    code.visitLdcInsn(VARIABLES + slots.size());
    code.visitIntInsn(Opcodes.NEWARRAY, Opcodes.T_DOUBLE);
    for (int k = 0; k < VARIABLES; k++) {
      code.visitInsn(Opcodes.DUP);
      store(code, k, 2 * k);
    }
    for (int k = 0; k < parts.size(); k++) {
      List<Step> steps = parts.get(k);
      MethodVisitor part = begin(Opcodes.ACC_STATIC, "part" + k, PART);
      compute(part, steps, steps.get(steps.size() - 1));
      end(part, Opcodes.DRETURN);

      code.visitInsn(Opcodes.DUP);
      code.visitVarInsn(Opcodes.ALOAD, 2 * VARIABLES);
      code.visitVarInsn(Opcodes.ALOAD, 2 * VARIABLES + 1);
      code.visitMethodInsn(Opcodes.INVOKESTATIC, NAME, "part" + k, PART, false);
      if (k + 1 < parts.size()) {
        code.visitInsn(Opcodes.POP2);
      }
    }
  }

  /** Takes the steps, and leaves one node's value on the stack. */
  private void compute(MethodVisitor code, List<Step> steps, Node wanted) {
    Map<Node, Integer> locals = new HashMap<>();
    for (Step step : steps) {
      for (Node operand : step.operands) {
        load(code, operand, locals);
      }
      if (step.callee == null) {
        operate(code, step.operation);
      } else {
        code.visitVarInsn(Opcodes.ALOAD, inputsLocal() + 1);
        code.visitLdcInsn(calls.indexOf(step));
        code.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(Formula.class),
            "call",
            "(" + "D".repeat(step.operation.arity()) + Type.getDescriptor(Formula.class) + "I)D",
            false);
      }
      int local = FIRST_FREE_LOCAL + 2 * locals.size();
      locals.put(step, local);
      code.visitVarInsn(Opcodes.DSTORE, local);
      Integer slot = slots.get(step);
      if (slot != null) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        store(code, slot, local);
      }
    }
    load(code, wanted, locals);
  }

  private int inputsLocal() {
    return parts.size() > 1 ? 1 : 2 * VARIABLES;
  }

  private void load(MethodVisitor code, Node node, Map<Node, Integer> locals) {
    Integer local = locals.get(node);
    if (local != null) {
      code.visitVarInsn(Opcodes.DLOAD, local);
    } else if (node instanceof Constant constant) {
      code.visitLdcInsn(constant.value);
    } else if (node instanceof Node.Supplied) {
      code.visitVarInsn(Opcodes.ALOAD, inputsLocal());
      code.visitLdcInsn(inputs.indexOf(node));
      code.visitInsn(Opcodes.DALOAD);
    } else if (node instanceof Argument argument && parts.size() <= 1) {
      code.visitVarInsn(Opcodes.DLOAD, 2 * argument.variable.position());
    } else {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitLdcInsn(
          node instanceof Argument argument
              ? Integer.valueOf(argument.variable.position())
              : slots.get(node));
      code.visitInsn(Opcodes.DALOAD);
    }
  }

  /** Copies a local into the array that is on the stack. */
  private static void store(MethodVisitor code, int slot, int local) {
    code.visitLdcInsn(slot);
    code.visitVarInsn(Opcodes.DLOAD, local);
    code.visitInsn(Opcodes.DASTORE);
  }

  private static void operate(MethodVisitor code, Operation operation) {
    switch (operation) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      default -> {
        Method method = operation.method();
        code.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(method.getDeclaringClass()),
            method.getName(),
            descriptor(operation.arity()),
            false);
      }
    }
  }

  private static String descriptor(int arguments) {
    return "(" + "D".repeat(arguments) + ")D";
  }

  private MethodVisitor begin(int access, String name, String descriptor) {
    MethodVisitor code = writer.visitMethod(access, name, descriptor, null, null);
    code.visitCode();
    return code;
  }

  private static void end(MethodVisitor code, int exit) {
    code.visitInsn(exit);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }
}
