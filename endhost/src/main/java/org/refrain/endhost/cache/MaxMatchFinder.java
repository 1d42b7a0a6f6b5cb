package org.refrain.endhost.cache;

import org.refrain.common.wire.Copies;
import org.refrain.compressor.search.Matcher;
import org.refrain.compressor.search.MaxMatcher;
import org.refrain.compressor.search.SampleIndex;
import org.refrain.compressor.search.Sampler;
import org.refrain.compressor.search.Samples;

/** Max-Match: the appliance's matcher, run over a copy of the decoder's log. */
final class MaxMatchFinder implements RepeatFinder {
    private final CircularLog log;
    private final SampleIndex index;
    private final Sampler sampler;
    private final Matcher matcher;
    private final Samples samples = new Samples();
    private final Copies named = new Copies();
    private long lead = Matcher.NO_LEAD;

    MaxMatchFinder(CacheSettings settings) {
        log = new CircularLog((int) settings.bytes());
        index = new SampleIndex(settings.bytes());
        sampler = Sampler.of(settings.search());
        matcher = new MaxMatcher(log, index, MIN_COPY_BYTES);
    }

    @Override
    public void findAndAppend(byte[] block, int length, int thinning, Copies copies) {
        sampler.sample(block, 0, length, thinning, samples);
        lead = matcher.match(block, 0, length, samples, lead, named);
        for (int i = 0; i < named.count(); i++) {
            copies.add(named.start(i), named.length(i), 0, (int) log.find(named.name(i)) + named.offset(i));
        }
        index.add(samples, log.nextName());
        log.append(block, length);
    }

    @Override
    public void close() {
        log.close();
        index.close();
    }
}
