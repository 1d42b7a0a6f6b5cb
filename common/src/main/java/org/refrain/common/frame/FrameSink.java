package org.refrain.common.frame;

/** Where frames go next. The caller reuses the frame afterwards, so a sink copies what it keeps. */
@FunctionalInterface
public interface FrameSink {
    void accept(Frame frame);
}
