package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Simplices of one dimension that are added and removed, with those at each vertex. */
final class Complex {
  /** A simplex, and the one of the old mesh that it lies in. */
  static final class Member {
    final int[] vertices;
    int parent;

    /** The parent of the one that it was made from. */
    final int former;

    private boolean removed;

    Member(int[] vertices, int parent) {
      this.vertices = vertices;
      this.parent = parent;
      former = parent;
    }

    boolean has(int vertex) {
      for (int own : vertices) {
        if (own == vertex) {
          return true;
        }
      }
      return false;
    }

    /** A new one with another vertex in the place of one. */
    Member with(int replaced, int vertex) {
      int[] changed = vertices.clone();
      for (int k = 0; k < changed.length; k++) {
        changed[k] = changed[k] == replaced ? vertex : changed[k];
      }
      return new Member(changed, parent);
    }
  }

  private final List<Member> all = new ArrayList<>();
  private final List<List<Member>> byVertex = new ArrayList<>();

  void add(Member member) {
    all.add(member);
    for (int vertex : member.vertices) {
      while (byVertex.size() <= vertex) {
        byVertex.add(new ArrayList<>());
      }
      byVertex.get(vertex).add(member);
    }
  }

  void replace(List<Member> old, List<Member> fresh) {
    for (Member member : List.copyOf(old)) {
      member.removed = true;
      Arrays.stream(member.vertices).forEach(vertex -> byVertex.get(vertex).remove(member));
    }
    fresh.forEach(this::add);
  }

  /** Those at a vertex; the list follows all changes. */
  List<Member> at(int vertex) {
    return vertex < byVertex.size() ? byVertex.get(vertex) : List.of();
  }

  /** Those that have an edge. */
  List<Member> around(int vertex, int other) {
    List<Member> found = new ArrayList<>();
    for (Member member : at(vertex)) {
      if (member.has(other)) {
        found.add(member);
      }
    }
    return found;
  }

  /** The pieces of those around an edge, cut at a vertex. Any that has it already falls away. */
  static List<Member> cut(List<Member> around, int from, int to, int vertex) {
    List<Member> pieces = new ArrayList<>();
    for (Member member : around) {
      if (!member.has(vertex)) {
        pieces.add(member.with(from, vertex));
        pieces.add(member.with(to, vertex));
      }
    }
    return pieces;
  }

  /** What becomes of those at a vertex if that is merged into a neighbour. */
  List<Member> merged(int vertex, int into) {
    List<Member> left = new ArrayList<>();
    for (Member member : at(vertex)) {
      if (!member.has(into)) {
        left.add(member.with(vertex, into));
      }
    }
    return left;
  }

  Stream<Member> stream() {
    return all.stream().filter(member -> !member.removed);
  }
}
