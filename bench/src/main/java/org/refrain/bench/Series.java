package org.refrain.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Repeated measurements of one quantity. */
public final class Series {
    private final List<Double> values = new ArrayList<>();

    public void add(double... more) {
        DoubleStream.of(more).forEach(values::add);
    }

    public int count() {
        return values.size();
    }

    public double median() {
        return quantile(0.5);
    }

    public double quantile(double share) {
        double[] sorted = stream().sorted().toArray();
        return sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    public long countUpTo(double limit) {
        return stream().filter(value -> value <= limit).count();
    }

    public double mean() {
        return stream().average().orElseThrow();
    }

    /** The standard error of {@code mean() / baseline.mean()}, where the two were measured in pairs. */
    public double errorOfRatioTo(Series baseline) {
        int count = values.size();
        double ratio = mean() / baseline.mean();
        double squares = IntStream.range(0, count)
                .mapToDouble(i -> Math.pow(values.get(i) - ratio * baseline.values.get(i), 2))
                .sum();
        return Math.sqrt(squares / (count - 1) / count) / baseline.mean();
    }

    private DoubleStream stream() {
        return values.stream().mapToDouble(Double::doubleValue);
    }
}
