/** Hosts, cables and real daemons in network namespaces, for end-to-end tests and live benchmarks. */
@NullMarked
package org.refrain.lab;

import org.jspecify.annotations.NullMarked;
