/// Does `work` on one thread outside the current `rayon` pool; none if no thread can be had.
///
/// This is for work under a lock. A worker that waits for parallel work takes up other tasks, and
/// one of those might wait for the same lock.
pub(crate) fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().ok()?;
    std::thread::scope(|scope| scope.spawn(|| pool.install(work)).join().ok())
}
