package org.refrain.cli;

import java.util.function.Function;
import org.refrain.appliance.linux.FilterCompiler;
import org.refrain.common.Failure;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Units;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Option values as people write them. */
final class Converters {
    private Converters() {}

    /** Reads a value with a parser that throws {@link Failure}, so that picocli names the option beside the cure. */
    abstract static class Parsing<T> implements ITypeConverter<T> {
        private final Function<String, T> parser;

        Parsing(Function<String, T> parser) {
            this.parser = parser;
        }

        @Override
        public T convert(String text) {
            try {
                return parser.apply(text);
            } catch (Failure failure) {
                throw new TypeConversionException(failure.getMessage());
            }
        }
    }

    static final class Size extends Parsing<Long> {
        Size() {
            super(Units::parseBytes);
        }
    }

    static final class BitRate extends Parsing<Long> {
        BitRate() {
            super(Units::parseBitRate);
        }
    }

    static final class Filter extends Parsing<PacketFilter> {
        Filter() {
            super(FilterCompiler::compile);
        }
    }
}
