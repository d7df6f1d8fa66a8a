package org.dualcell.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What hosts read is complete, and its code is code that the build runs. */
class DocumentationTest {
  @ParameterizedTest
  @ValueSource(strings = {"../README.md", "hosts.md", "plugins.md", "formats.md", "meshing.md"})
  void theManualQuotesCodeThatIsRun(String page) throws IOException {
    StringBuilder examples = new StringBuilder();
    for (String folder : List.of("examples", "adapters/src/test", "src/src/test")) {
      for (Path source : sources(folder)) {
        examples.append(Files.readString(source));
      }
    }
    String manual = Files.readString(Workspace.ROOT.resolve("docs").resolve(page));
    assertThat(Pattern.compile("(?s)```java\n(.*?)```").matcher(manual).results())
        .isNotEmpty()
        .allSatisfy(
            block -> assertThat(examples.toString()).containsIgnoringWhitespaces(block.group(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plugin/api/src/main", "plugin/testkit/src/main"})
  void everyExportedTypeHasJavadoc(String folder) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null,
                  files,
                  null,
                  null,
                  null,
                  files.getJavaFileObjectsFromPaths(sources(folder)));
      for (CompilationUnitTree unit : task.parse()) {
        requireComments(Trees.instance(task), new TreePath(unit), unit.getTypeDecls());
      }
    }
  }

  @Test
  void theManualsDependenciesAreThoseOfTheExample() throws IOException {
    assertThat(
            Pattern.compile("(?s)```xml\n(.*?)```")
                .matcher(Files.readString(Workspace.ROOT.resolve("docs/hosts.md")))
                .results())
        .isNotEmpty()
        .allSatisfy(
            block ->
                assertThat(
                        Files.readString(Workspace.ROOT.resolve("examples/host/pom.xml"))
                            .replace("${dualcell.version}", Workspace.VERSION))
                    .containsIgnoringWhitespaces(block.group(1)));
  }

  private static void requireComments(Trees trees, TreePath owner, List<? extends Tree> members) {
    boolean open = owner.getLeaf().getKind() == Tree.Kind.INTERFACE;
    for (Tree member : members) {
      if (member instanceof ClassTree type
          && (open || type.getModifiers().getFlags().contains(Modifier.PUBLIC))) {
        TreePath path = new TreePath(owner, type);
        assertThat(trees.getDocComment(path))
            .as("the Javadoc of %s", type.getSimpleName())
            .isNotBlank();
        requireComments(trees, path, type.getMembers());
      }
    }
  }

  private static List<Path> sources(String folder) throws IOException {
    try (Stream<Path> files = Files.walk(Workspace.ROOT.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }
}
