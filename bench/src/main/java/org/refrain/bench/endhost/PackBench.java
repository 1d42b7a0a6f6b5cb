package org.refrain.bench.endhost;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.bench.Markdown;
import org.refrain.endhost.pack.Packer;
import org.refrain.endhost.pack.ReferenceFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "pack", description = "Packs held-out pages of two manuals, beside xz, brotli and zstd --patch-from.")
public final class PackBench implements Callable<Integer> {
    private static final double LEAST_GAIN_PERCENT = 23;
    private static final int HELD_OUT = 40;
    private static final int MOST_EXCESS_BYTES = 64;

    @Option(names = "--python-docs", required = true, description = "Python's HTML manual.")
    private Path pythonDocs;

    @Option(names = "--java-docs", required = true, description = "The JDK's API pages, over 10,000 of them.")
    private Path javaDocs;

    @Option(names = "--scratch", required = true, description = "An empty folder on the manuals' file system.")
    private Path scratch;

    @Option(names = "--times-only", description = "Skip the sizes, which take minutes.")
    private boolean timesOnly;

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Path> javaPages = shuffled(javaDocs, ".html");
        boolean smallEnough = timesOnly || compareSizes(javaPages);
        Markdown.header("References", "First pack", "Later packs", "Unpack");
        time(javaPages, 1000);
        time(javaPages, 10_000);
        return smallEnough ? 0 : 1;
    }

    private boolean compareSizes(List<Path> javaPages) throws IOException, InterruptedException {
        Markdown.header(
                "Pages",
                "Bytes",
                "xz -9",
                "brotli -q 11",
                "zstd, best reference",
                "zstd, all references",
                "pack",
                "Smaller than xz");
        double gain = gainOn("Python, HTML", shuffled(pythonDocs, ".html"));
        gainOn("Python, plain text", shuffled(pythonDocs, ".txt"));
        gainOn("JDK, HTML", javaPages);
        long excess = worstExcess(link(javaPages.subList(0, 1000)));
        System.out.printf("%nOn unrelated data, at worst %+d bytes against xz -9.%n", excess);
        return gain >= LEAST_GAIN_PERCENT && excess <= MOST_EXCESS_BYTES;
    }

    /** zstd cannot choose references, so it is given the ones that pack chose. */
    private double gainOn(String title, List<Path> pages) throws IOException, InterruptedException {
        Path refs = link(pages.subList(HELD_OUT, pages.size()));
        long[] totals = new long[6];
        for (Path page : pages.subList(0, HELD_OUT)) {
            Packer.Result result = pack(page, refs);
            List<String> chosen = result.references();
            long[] sizes = {
                Files.size(page),
                xzBytes(page),
                Programs.outputBytes("brotli", "-q", "11", "-c", page.toString()),
                zstdBytes(page, refs, chosen.stream().limit(1).toList()),
                zstdBytes(page, refs, chosen),
                result.packedBytes()
            };
            Arrays.setAll(totals, i -> totals[i] + sizes[i]);
        }
        double gain = 100 - 100.0 * totals[5] / totals[1];
        String cells = Arrays.stream(totals).mapToObj("%,d"::formatted).collect(Collectors.joining(" | "));
        Markdown.row("%s | %s | %.1f%%", title, cells, gain);
        return gain;
    }

    private long worstExcess(Path refs) throws IOException, InterruptedException {
        List<Path> unrelated = new ArrayList<>(shuffled(pythonDocs, ".png"));
        unrelated.add(Path.of("/bin/bash"));
        for (int length : new int[] {0, 1, 1000, 3_000_000}) {
            byte[] noise = new byte[length];
            new SplittableRandom(length).nextBytes(noise);
            unrelated.add(Files.write(scratch.resolve("noise" + length), noise));
        }
        long worst = Long.MIN_VALUE;
        for (Path file : unrelated) {
            worst = Math.max(worst, pack(file, refs).packedBytes() - xzBytes(file));
        }
        return worst;
    }

    /** Whole commands, Java's start included. */
    private void time(List<Path> pages, int references) throws IOException, InterruptedException {
        Path refs = link(pages.subList(HELD_OUT, HELD_OUT + references));
        Path packed = scratch.resolve("packed");
        double first = seconds("pack", pages.get(0), refs, packed);
        double[] later = new double[5];
        for (int i = 0; i < later.length; i++) {
            later[i] = seconds("pack", pages.get(i), refs, packed);
        }
        Arrays.sort(later);
        double unpack = seconds("unpack", packed, refs, scratch.resolve("restored"));
        if (Files.mismatch(scratch.resolve("restored"), pages.get(later.length - 1)) >= 0) {
            throw new IOException("the unpacked page differs from the original");
        }
        Markdown.row("%,d | %.1f s | %.1f s | %.1f s", references, first, later[later.length / 2], unpack);
    }

    private double seconds(String verb, Path input, Path refs, Path output) throws IOException, InterruptedException {
        return Programs.seconds(
                Programs.refrain(), verb, input.toString(), "--refs=" + refs, "--cache-dir=" + scratch, "-fo" + output);
    }

    private Packer.Result pack(Path file, Path refs) {
        return new Packer(new ReferenceFolder(refs, scratch, System.err::println))
                .pack(file, scratch.resolve("packed"), true);
    }

    private static long xzBytes(Path file) throws IOException, InterruptedException {
        return Programs.outputBytes("xz", "-9", "-c", file.toString());
    }

    private long zstdBytes(Path page, Path refs, List<String> chosen) throws IOException, InterruptedException {
        Path base = scratch.resolve("base");
        try (OutputStream out = Files.newOutputStream(base)) {
            for (int i = chosen.size() - 1; i >= 0; i--) {
                Files.copy(refs.resolve(chosen.get(i)), out);
            }
        }
        return Programs.outputBytes("zstd", "-19", "-qq", "--patch-from=" + base, "-c", page.toString());
    }

    /** A new folder with just these pages, each in a subfolder named like its own. */
    private Path link(List<Path> pages) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "refs");
        for (Path page : pages) {
            Path name = (page.startsWith(javaDocs) ? javaDocs : pythonDocs).relativize(page);
            Files.createDirectories(folder.resolve(name).getParent());
            Files.createLink(folder.resolve(name), page);
        }
        return folder;
    }

    private static List<Path> shuffled(Path manual, String ending) throws IOException {
        try (Stream<Path> files = Files.walk(manual)) {
            List<Path> pages =
                    new ArrayList<>(files.filter(file -> file.toString().endsWith(ending))
                            .filter(Files::isRegularFile)
                            .sorted()
                            .toList());
            Collections.shuffle(pages, new Random(1));
            return pages;
        }
    }
}
