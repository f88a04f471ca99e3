//! What Linux tells about memory, in bytes.

use std::fs::read_to_string;
use std::path::Path;

fn kilobytes(file: &str, field: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(field))?;
    Some(value.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The resident size of this process.
pub(super) fn used() -> Option<u64> {
    kilobytes("/proc/self/status", "VmRSS:")
}

/// The tightest limit of this process's control group and of those above it.
pub(super) fn group_limit() -> Option<u64> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let limit = |line: &str| {
        let (root, file, path) = match line.split_once(':')?.1.split_once(":/")? {
            ("", path) => ("/sys/fs/cgroup", "memory.max", path),
            ("memory", path) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", path),
            _ => return None,
        };
        let read = |group: &Path| {
            read_to_string(Path::new(root).join(group).join(file)).ok()?.trim().parse().ok()
        };
        Path::new(path).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}

/// Whether a process of the size `used` is about to take the last of the machine's memory.
pub(super) fn is_running_out(used: u64) -> bool {
    const MAX_RESERVE: u64 = 2 << 30;
    let [total, available] =
        ["MemTotal:", "MemAvailable:"].map(|field| kilobytes("/proc/meminfo", field));
    total
        .zip(available)
        .is_some_and(|(total, available)| available < (total / 16).min(MAX_RESERVE).min(used))
}
