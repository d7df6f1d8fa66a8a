/** Provides the marking strategy {@code above-mean}. */
module org.dualcell.examples.marking {
  requires org.dualcell.api;

  provides org.dualcell.spi.MarkingStrategy with
      org.dualcell.examples.marking.AboveMean;
}
