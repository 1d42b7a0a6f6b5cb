package org.refrain.bench.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Cells that take turns on one pair of daemons. All tracks run at once, and a whole one takes two minutes a run. */
record Track(List<Cell> cells, Duration downloadLength, long warmUpBytes) {
    /** Shares the cells out so that only one track moves enough frames to need much of a core. */
    static List<Track> share(List<Cell> cells) {
        List<Track> tracks = new ArrayList<>();
        List<Cell> near =
                cells.stream().filter(cell -> !cell.condition.isDistant()).toList();
        Map<Boolean, List<Cell>> slow =
                near.stream().collect(Collectors.partitioningBy(cell -> cell.condition.isHeldBackByLoss()));
        tracks.add(new Track(slow.getOrDefault(false, List.of()), Duration.ofSeconds(7), 150_000_000));
        tracks.add(new Track(slow.getOrDefault(true, List.of()), Duration.ofSeconds(12), 30_000_000));
        for (Condition condition :
                cells.stream().map(cell -> cell.condition).distinct().toList()) {
            if (condition.isDistant()) {
                List<Cell> own = new ArrayList<>(cells.stream()
                        .filter(cell -> cell.condition.equals(condition))
                        .toList());
                // Repeated bytes cost the most CPU, so the tracks reach them at different times.
                Collections.rotate(own, tracks.size());
                tracks.add(new Track(own, Duration.ofSeconds(35), 30_000_000));
            }
        }
        return tracks.stream().filter(track -> !track.cells.isEmpty()).toList();
    }
}
