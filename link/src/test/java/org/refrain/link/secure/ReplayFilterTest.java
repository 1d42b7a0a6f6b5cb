package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayFilterTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 70, 3000, 20_000})
    void agreesWithASetOfEverythingSeen(int longestLeap) {
        Random random = new Random(longestLeap);
        ReplayFilter filter = new ReplayFilter();
        Set<Integer> seen = new HashSet<>();
        int highest = -1;
        for (int i = 0; i < 50_000; i++) {
            int step =
                    random.nextInt(8) == 0 ? random.nextInt(longestLeap) : -random.nextInt(ReplayFilter.WINDOW + 200);
            int counter = Math.max(0, highest + step);
            boolean fresh = highest - counter <= ReplayFilter.WINDOW && seen.add(counter);

            assertThat(filter.isFresh(counter)).isEqualTo(fresh);
            if (fresh) {
                filter.mark(counter);
                highest = Math.max(highest, counter);
            }
        }
    }
}
