package org.refrain.compressor;

import org.refrain.common.dictionary.Dictionary;
import org.refrain.compressor.search.Entropy;
import org.refrain.compressor.search.SampleIndex;
import org.refrain.compressor.search.Samples;

/** Makes a payload findable some time after its frame has gone, by sampling the stored copy. For one thread. */
final class Indexer {
    private final Dictionary dictionary;
    private final SampleIndex index;
    private final PayloadSampler sampler;
    private final Samples samples = new Samples();
    private final Entropy entropy = new Entropy();
    private final byte[] payload = new byte[Dictionary.MAX_PAYLOAD_BYTES];

    Indexer(Dictionary dictionary, SampleIndex index, PayloadSampler sampler) {
        this.dictionary = dictionary;
        this.index = index;
        this.sampler = sampler;
    }

    void add(long entry) {
        int length = dictionary.read(entry, payload, 0);
        sampler.forBytes(entropy.looksRandom(payload, 0, length)).sample(payload, 0, length, 0, samples);
        index.add(samples, dictionary.name(entry));
    }
}
