package org.refrain.compressor;

import java.util.concurrent.Executor;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.wire.Copies;
import org.refrain.compressor.search.ChunkMatcher;
import org.refrain.compressor.search.Matcher;
import org.refrain.compressor.search.MaxMatcher;
import org.refrain.compressor.search.SampleIndex;
import org.refrain.compressor.search.Samples;

/** Runs the scheme's sampler and matcher over payloads, and keeps the sample index in step with the dictionary. */
final class RunFinder implements AutoCloseable {

    /** A run costs about nine bytes, which zstd matches on text with one of this length. */
    private static final int MIN_RUN_BESIDE_CODEC = 32;

    private static final int MIN_RUN = 16;

    /** By reduction. Most samples of text lead to short runs. Random bytes have none to give up. */
    private static final int[] TEXT_THINNING = {0, 1, 3};

    private final SampleIndex index;
    private final PayloadSampler sampler;
    private final Matcher matcher;
    private final Samples samples = new Samples();
    private final Samples noSamples = new Samples();
    private final Indexer indexer;
    private final IndexRebuild rebuild;

    RunFinder(Encoding encoding, DeliveryRecord deliveries, Executor background) {
        Dictionary dictionary = deliveries.dictionary();
        index = new SampleIndex(dictionary.capacity());
        index.faultIn();
        sampler = new PayloadSampler(encoding);
        int minRun = encoding.compression() == Compression.NONE ? MIN_RUN : MIN_RUN_BESIDE_CODEC;
        matcher = encoding.scheme() == Scheme.CHUNK
                ? new ChunkMatcher(deliveries, index)
                : new MaxMatcher(deliveries, index, minRun);
        indexer = new Indexer(dictionary, index, sampler);
        rebuild = new IndexRebuild(dictionary, new Indexer(dictionary, index, new PayloadSampler(encoding)));
        if (dictionary.head() > dictionary.tail()) {
            background.execute(rebuild);
        }
    }

    /** Fills {@code copies}, and returns the flow's next continuation. */
    long find(byte[] bytes, int start, int length, boolean random, int reduction, long continuation, Copies copies) {
        sampler.forBytes(random).sample(bytes, start, length, random ? 0 : TEXT_THINNING[reduction], samples);
        return matcher.match(bytes, start, length, samples, continuation, copies);
    }

    /** As {@link #find}, but only by carrying on where the flow's last repeat left off. */
    long follow(byte[] bytes, int start, int length, long continuation, Copies copies) {
        return matcher.match(bytes, start, length, noSamples, continuation, copies);
    }

    void indexLatest(int name) {
        index.add(samples, name);
    }

    void indexStored(long entry) {
        indexer.add(entry);
    }

    @Override
    public void close() {
        rebuild.stop();
        index.close();
    }
}
