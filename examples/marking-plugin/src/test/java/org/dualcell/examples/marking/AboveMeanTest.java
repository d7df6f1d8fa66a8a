package org.dualcell.examples.marking;

import java.util.List;
import java.util.Map;
import org.dualcell.spi.MarkingStrategy;
import org.dualcell.testkit.MarkingStrategyContract;

public class AboveMeanTest extends MarkingStrategyContract {
  @Override
  protected MarkingStrategy strategy() {
    return new AboveMean();
  }

  @Override
  protected List<Map<String, Object>> badOptions() {
    return List.of(Map.of("factor", 0), Map.of("factor", "large"));
  }
}
