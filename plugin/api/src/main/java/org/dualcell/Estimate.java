package org.dualcell;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A goal's value on one level, with its error. The three parts are signed. It is the dual-weighted
 * residual (DWR) estimate.
 *
 * @param name the goal's name
 * @param value j(u_T)
 * @param discretization the paper's eta_T
 * @param nonconformity the paper's eta_nc
 * @param model the paper's eta_m
 * @param uncertainty how wrong {@link #corrected()} may be, judged by the residuals of the improved
 *     solution and of the dual, by its drift over the levels, and by data that quadrature cannot
 *     resolve; cautious, but only an estimate unless it is {@link #proved()}
 * @param reliable whether the uncertainty is at most half of the estimate, or too small to break
 *     the tolerance. Without a proof, an earlier level must confirm one that meets the tolerance.
 * @param tolerance the error allowed at this value; 0 if none was asked
 * @param geometry the part of {@code nonconformity} that comes from cells not following the shape
 * @param shapeUncertainty the part of {@code uncertainty} that comes from what the mesh file leaves
 *     unknown of the shape; no refinement lessens it
 * @param target the number that the tolerance is for
 * @param shares by upstream equation, its part of {@code model}; one further upstream has a dotted
 *     name
 * @param uncertaintyParts the parts that are not 0, by name; they add up to {@code uncertainty}
 * @param proof where a theorem puts the true value, but for quadrature and rounding; empty if none
 *     does
 * @param fieldShares by {@linkplain Problem#field field}, its part of the discretization and
 *     nonconformity errors; none if the problem has no name
 * @param course empty in a steady study
 * @param profile the entries of a {@link Profile}, of which the estimate is the last; else none
 */
public record Estimate(
    String name,
    double value,
    double discretization,
    double nonconformity,
    double model,
    double uncertainty,
    boolean reliable,
    double tolerance,
    double geometry,
    double shapeUncertainty,
    TargetValue target,
    Map<String, Double> shares,
    Map<String, Double> uncertaintyParts,
    Optional<Interval> proof,
    Map<String, Double> fieldShares,
    Optional<Course> course,
    List<Profile.Entry> profile) {
  /**
   * The numbers between two ends.
   *
   * @param lower the least
   * @param upper the greatest
   */
  public record Interval(double lower, double upper) {}

  /** Copies the collections. */
  public Estimate {
    shares = Collections.unmodifiableMap(new LinkedHashMap<>(shares));
    fieldShares = Collections.unmodifiableMap(new LinkedHashMap<>(fieldShares));
    uncertaintyParts = Collections.unmodifiableMap(new LinkedHashMap<>(uncertaintyParts));
    profile = List.copyOf(profile);
  }

  /** An estimate of a goal that is no profile. */
  public Estimate(
      String name,
      double value,
      double discretization,
      double nonconformity,
      double model,
      double uncertainty,
      boolean reliable,
      double tolerance,
      double geometry,
      double shapeUncertainty,
      TargetValue target,
      Map<String, Double> shares,
      Map<String, Double> uncertaintyParts,
      Optional<Interval> proof,
      Map<String, Double> fieldShares,
      Optional<Course> course) {
    this(
        name,
        value,
        discretization,
        nonconformity,
        model,
        uncertainty,
        reliable,
        tolerance,
        geometry,
        shapeUncertainty,
        target,
        shares,
        uncertaintyParts,
        proof,
        fieldShares,
        course,
        List.of());
  }

  /** An estimate whose uncertainty is one part, named {@code residual}. */
  public Estimate(
      String name,
      double value,
      double discretization,
      double nonconformity,
      double model,
      double uncertainty,
      boolean reliable,
      double tolerance,
      double geometry,
      double shapeUncertainty,
      TargetValue target,
      Map<String, Double> shares) {
    this(
        name,
        value,
        discretization,
        nonconformity,
        model,
        uncertainty,
        reliable,
        tolerance,
        geometry,
        shapeUncertainty,
        target,
        shares,
        uncertainty == 0 ? Map.of() : Map.of("residual", uncertainty),
        Optional.empty(),
        Map.of(),
        Optional.empty());
  }

  /** An estimate whose tolerance is for the value. */
  public Estimate(
      String name,
      double value,
      double discretization,
      double nonconformity,
      double model,
      double uncertainty,
      boolean reliable,
      double tolerance,
      double geometry,
      double shapeUncertainty) {
    this(
        name,
        value,
        discretization,
        nonconformity,
        model,
        uncertainty,
        reliable,
        tolerance,
        geometry,
        shapeUncertainty,
        TargetValue.VALUE,
        Map.of());
  }

  /** An estimate on a mesh without curved parts. */
  public Estimate(
      String name,
      double value,
      double discretization,
      double nonconformity,
      double model,
      double uncertainty,
      boolean reliable,
      double tolerance) {
    this(name, value, discretization, nonconformity, model, uncertainty, reliable, tolerance, 0, 0);
  }

  /** This estimate with a course in time. */
  public Estimate with(Course inTime) {
    return with(Optional.of(inTime), profile);
  }

  /** This estimate with the entries of a profile. */
  public Estimate along(List<Profile.Entry> entries) {
    return with(course, entries);
  }

  private Estimate with(Optional<Course> inTime, List<Profile.Entry> entries) {
    return new Estimate(
        name,
        value,
        discretization,
        nonconformity,
        model,
        uncertainty,
        reliable,
        tolerance,
        geometry,
        shapeUncertainty,
        target,
        shares,
        uncertaintyParts,
        proof,
        fieldShares,
        inTime,
        entries);
  }

  /** An estimate of a steady study. */
  public Estimate(
      String name,
      double value,
      double discretization,
      double nonconformity,
      double model,
      double uncertainty,
      boolean reliable,
      double tolerance,
      double geometry,
      double shapeUncertainty,
      TargetValue target,
      Map<String, Double> shares,
      Map<String, Double> uncertaintyParts,
      Optional<Interval> proof,
      Map<String, Double> fieldShares) {
    this(
        name,
        value,
        discretization,
        nonconformity,
        model,
        uncertainty,
        reliable,
        tolerance,
        geometry,
        shapeUncertainty,
        target,
        shares,
        uncertaintyParts,
        proof,
        fieldShares,
        Optional.empty());
  }

  /** The signed estimate of j(u) - j(u_T): the sum of the three parts. */
  public double error() {
    return discretization + nonconformity + model;
  }

  /** The part of {@code model} that comes from inexact upstream fields; refinement lessens it. */
  public double upstream() {
    return shares.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /** The value plus the estimated error. */
  public double corrected() {
    return value + error();
  }

  /** Whether a theorem puts the true value between {@link #lower()} and {@link #upper()}. */
  public boolean proved() {
    return proof.isPresent();
  }

  /** The least that the true value may be; within the uncertainty of the corrected value. */
  public double lower() {
    return proof.map(Interval::lower).orElse(corrected() - uncertainty);
  }

  /** The greatest, likewise. */
  public double upper() {
    return proof.map(Interval::upper).orElse(corrected() + uncertainty);
  }

  /** How wrong the value may be: the size of the estimate plus its uncertainty. */
  public double bound() {
    return Math.abs(error()) + uncertainty;
  }

  /** The number that the tolerance is for: the value, or the corrected value. */
  public double answer() {
    return target == TargetValue.VALUE ? value : corrected();
  }

  /** How wrong the {@link #answer()} may be: the bound, or the uncertainty. */
  public double answerBound() {
    return target == TargetValue.VALUE ? bound() : uncertainty;
  }

  /**
   * Whether the estimate is reliable and the answer within the tolerance, as is every entry of a
   * series or a profile; or none was asked.
   */
  public boolean converged() {
    return tolerance == 0
        || (reliable
            && answerBound() <= tolerance
            && course.map(Course::met).orElse(true)
            && profile.stream().allMatch(Profile.Entry::met));
  }
}
