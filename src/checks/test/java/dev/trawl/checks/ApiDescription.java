package dev.trawl.checks;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.trawl.formats.Texts;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Describes a public API as lines of the form {@code TYPE: FACT}. A later version is compatible if
 * it has every line, except that "requires" lines, which name abstract methods, may go but not
 * come.
 */
final class ApiDescription {
  private static final Set<String> PACKAGES =
      Set.of("dev.trawl", "dev.trawl.spi", "dev.trawl.spark");
  private static final String REQUIRES = ": requires ";

  private ApiDescription() {}

  /** Describes the version of Trawl that is on the class path. */
  static SortedSet<String> ofClassPath() throws IllegalAccessException {
    SortedSet<String> lines = new TreeSet<>();
    for (JavaClass type :
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(PACKAGES)) {
      if (PACKAGES.contains(type.getPackageName())) {
        lines.addAll(of(type.reflect()));
      }
    }
    lines.addAll(of(Texts.class));
    return lines;
  }

  /** Returns one message for each change that can break a program written against {@code old}. */
  static List<String> breaks(Collection<String> old, Collection<String> current) {
    List<String> oldTypes = old.stream().map(ApiDescription::typeOf).toList();
    return Stream.concat(
            old.stream()
                .filter(line -> !line.contains(REQUIRES) && !current.contains(line))
                .map(line -> "removed or changed: " + line),
            current.stream()
                .filter(line -> line.contains(REQUIRES) && !old.contains(line))
                .filter(line -> oldTypes.contains(typeOf(line)))
                .map(line -> "new abstract method: " + line))
        .toList();
  }

  /** Describes one type. The list is empty if other packages cannot name the type. */
  static List<String> of(Class<?> type) throws IllegalAccessException {
    if (!isVisible(type)) {
      return List.of();
    }
    List<String> facts = new ArrayList<>();
    boolean isStatic = Modifier.isStatic(type.getModifiers());
    String kind =
        type.isInterface()
            ? "interface"
            : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
    facts.add(
        access(type.getModifiers())
            + (isStatic ? "static " : "")
            + typeParameters(type.getTypeParameters())
            + kind);
    boolean extensible = isExtensible(type);
    if (extensible) {
      facts.add("can be extended");
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor.getModifiers())) {
        facts.add(signature(constructor, "new"));
        if (!Modifier.isAbstract(type.getModifiers())) {
          facts.add("can be instantiated");
        }
      }
    }
    addMembers(type, extensible, facts);
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers()) && (extensible || type.isInterface())) {
        facts.add(requirement(method));
      }
    }
    return facts.stream()
        .map(fact -> type.getName() + ": " + fact.replaceAll("\\bjava\\.lang\\.(?=[A-Z])", ""))
        .distinct()
        .toList();
  }

  /** Includes what is inherited from Trawl's types, so a member may move to a supertype. */
  private static void addMembers(Class<?> type, boolean extensible, List<String> facts)
      throws IllegalAccessException {
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field.getModifiers())) {
        String declaration =
            modifiers(field) + field.getGenericType().getTypeName() + " " + field.getName();
        facts.add(declaration);
        if (!Modifier.isFinal(field.getModifiers())) {
          facts.add("can assign " + field.getName());
        } else if (Modifier.isStatic(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class)) {
          // Callers hold a compiled copy of a constant's value.
          field.setAccessible(true);
          facts.add(declaration + " = " + field.get(null));
        }
      }
    }
    for (Method method : type.getDeclaredMethods()) {
      int flags = method.getModifiers();
      if (isVisible(flags) && !method.isSynthetic() && !isDeclaredByObject(method)) {
        facts.add(
            signature(
                method, method.getGenericReturnType().getTypeName() + " " + method.getName()));
        if (extensible && !Modifier.isFinal(flags) && !Modifier.isStatic(flags)) {
          facts.add("can override " + erased(method));
        }
        // The public abstract methods come from getMethods, which knows what is implemented.
        if (extensible && Modifier.isAbstract(flags) && Modifier.isProtected(flags)) {
          facts.add(requirement(method));
        }
      }
    }
    addSupertype(type.getSuperclass(), type.getGenericSuperclass(), extensible, facts);
    for (int i = 0; i < type.getInterfaces().length; i++) {
      addSupertype(type.getInterfaces()[i], type.getGenericInterfaces()[i], extensible, facts);
    }
  }

  private static void addSupertype(
      Class<?> raw, Type generic, boolean extensible, List<String> facts)
      throws IllegalAccessException {
    if (raw == null || raw == Object.class) {
      return;
    }
    if (isVisible(raw) && !raw.getName().startsWith("dev.trawl.internal.")) {
      facts.add("is a " + generic.getTypeName());
    }
    if (raw.getName().startsWith("dev.trawl.")) {
      addMembers(raw, extensible, facts);
    }
  }

  private static boolean isDeclaredByObject(Method method) {
    return Set.of("toString()", "hashCode()", "equals(java.lang.Object)").contains(erased(method));
  }

  private static boolean isExtensible(Class<?> type) {
    return !type.isSealed()
        && !Modifier.isFinal(type.getModifiers())
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors())
                .anyMatch(c -> isVisible(c.getModifiers())));
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String signature(Executable member, String name) {
    String parameters = names(member.getGenericParameterTypes(), ", ");
    List<String> checked = new ArrayList<>();
    for (Class<?> thrown : member.getExceptionTypes()) {
      if (!RuntimeException.class.isAssignableFrom(thrown)
          && !Error.class.isAssignableFrom(thrown)) {
        checked.add(thrown.getName());
      }
    }
    return modifiers(member)
        + typeParameters(member.getTypeParameters())
        + name
        + "("
        + (member.isVarArgs() ? parameters.replaceAll("\\[]$", "...") : parameters)
        + ")"
        + (checked.isEmpty() ? "" : " throws " + String.join(", ", new TreeSet<>(checked)));
  }

  private static String requirement(Method method) {
    return "requires " + erased(method);
  }

  private static String erased(Method method) {
    return method.getName() + "(" + names(method.getParameterTypes(), ", ") + ")";
  }

  private static String modifiers(Member member) {
    return access(member.getModifiers())
        + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
  }

  private static String access(int modifiers) {
    return Modifier.isPublic(modifiers) ? "public " : "protected ";
  }

  private static String typeParameters(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
            .collect(joining(", ", "<", "> "));
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }

  private static String typeOf(String line) {
    return line.substring(0, line.indexOf(':'));
  }
}
