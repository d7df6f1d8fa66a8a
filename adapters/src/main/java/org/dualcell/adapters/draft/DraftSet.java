package org.dualcell.adapters.draft;

import java.util.stream.LongStream;

/**
 * A named set of a file's elements or nodes, by their numbers. Its cells become a region, and its
 * facets a boundary part.
 */
public final class DraftSet {
  final String name;

  /** The tag that it should have; 0 for any. */
  final int tag;

  final LongStream.Builder elements = LongStream.builder();
  final LongStream.Builder nodes = LongStream.builder();
  final LongStream.Builder skins = LongStream.builder();

  DraftSet(String name, int tag) {
    this.name = name;
    this.tag = tag;
  }

  /** Adds an element. */
  public void element(long number) {
    elements.add(number);
  }

  /** Adds a node. Unless the set has facets, it gets the outer ones that have only its nodes. */
  public void node(long number) {
    nodes.add(number);
  }

  /** Adds the outer facets of a cell, or an element that is a facet itself. */
  public void skinOf(long number) {
    skins.add(number);
  }
}
