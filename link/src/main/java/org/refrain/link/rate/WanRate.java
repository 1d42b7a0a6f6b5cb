package org.refrain.link.rate;

/** The controller that the operator's setting calls for. The setting may change while a link runs. */
public final class WanRate implements RateController {
    /** The setting that has the rate found. Any other is a rate, or {@link #UNLIMITED}. */
    public static final long AUTO = -1;

    private long setting;
    private RateController controller;

    public WanRate(long setting) {
        this.setting = setting;
        controller = controllerFor(setting);
    }

    public void set(long newSetting) {
        if (newSetting != setting) {
            setting = newSetting;
            forget();
        }
    }

    /** Starts afresh, as for a new link, whose peer may have another clock. */
    public void forget() {
        controller = controllerFor(setting);
    }

    /** The rate while no link answers. One that was found cannot be followed then, and so does not bind. */
    public long blindBitsPerSecond() {
        return setting == AUTO ? UNLIMITED : setting;
    }

    @Override
    public long bitsPerSecond(long nowNs) {
        return controller.bitsPerSecond(nowNs);
    }

    @Override
    public long windowBytes() {
        return controller.windowBytes();
    }

    @Override
    public long stallNs() {
        return controller.stallNs();
    }

    @Override
    public void onAck(AckSample sample) {
        controller.onAck(sample);
    }

    @Override
    public void onHeldBack(long nowNs) {
        controller.onHeldBack(nowNs);
    }

    @Override
    public boolean isOverrun(long nowNs) {
        return controller.isOverrun(nowNs);
    }

    @Override
    public boolean isCongested(long nowNs) {
        return controller.isCongested(nowNs);
    }

    private static RateController controllerFor(long setting) {
        return setting == AUTO ? new AutoRate() : new FixedRate(setting);
    }
}
