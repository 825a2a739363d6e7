//! Small benchmarks for catching regressions: `cargo bench --bench criterion`.

use criterion::{Criterion, Throughput};
use mindist::internal::{kernel_workload, kernels};
use mindist::{Algorithm, Code, Search};

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();

    let mut group = criterion.benchmark_group("pairs");
    group.throughput(Throughput::Elements(1 << 20));
    for kernel in kernels() {
        let mut workload = kernel_workload(kernel, 1 << 10).unwrap();
        group.bench_function(kernel.to_string(), |bencher| bencher.iter(&mut workload));
    }
    group.finish();

    let mut group = criterion.benchmark_group("distance");
    for (q, n, k) in [
        (2, 8, 4),
        (2, 32, 16),
        (2, 100, 50),
        (2, 120, 40),
        (2, 4096, 20),
        (3, 54, 27),
        (4, 44, 22),
        (7, 30, 15),
    ] {
        let code = Code::random(q, n, k, 1).unwrap();
        for algorithm in [Algorithm::Auto, Algorithm::Bz].into_iter().take(if n < 1000 { 2 } else { 1 }) {
            let mut search = Search::new(&code).threads(1).algorithm(algorithm);
            group.bench_function(format!("{algorithm}/[{n},{k}]_{q}"), |bencher| {
                bencher.iter(|| search.distance())
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
