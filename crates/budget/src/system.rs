//! What Linux says of this process's memory. Elsewhere nothing is known.

use std::path::Path;

/// The text of the file at a path.
type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn read(path: &Path) -> Option<String> {
    std::fs::read_to_string(path).ok()
}

/// The number after `name` at the start of a line.
fn field(text: &str, name: &str) -> Option<usize> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn kilobytes(text: &str, name: &str) -> Option<usize> {
    Some(field(text, name)?.saturating_mul(1024))
}

/// The bytes of the process that are in memory.
pub(crate) fn resident() -> Option<usize> {
    kilobytes(&read(Path::new("/proc/self/status"))?, "VmRSS:")
}

/// The bytes that the process may still take, by the free memory, its own limits and those of its
/// container. Only Linux tells.
pub fn headroom() -> Option<usize> {
    headroom_from(&read)
}

fn headroom_from(read: Read<'_>) -> Option<usize> {
    let text = |path: &str| read(Path::new(path)).unwrap_or_default();
    let status = text("/proc/self/status");
    let limits = text("/proc/self/limits");
    let mut rooms = Vec::from_iter(kilobytes(&text("/proc/meminfo"), "MemAvailable:"));
    for (limit, used) in [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ] {
        if let Some(limit) = field(&limits, limit) {
            rooms.push(limit.saturating_sub(kilobytes(&status, used).unwrap_or(0)));
        }
    }
    for line in text("/proc/self/cgroup").lines() {
        rooms.extend(room_in_cgroup(line, read));
    }
    rooms.into_iter().min()
}

/// The least room in the group of a `line` of /proc/self/cgroup, and in those above it. The page
/// cache does not count as used, as the kernel gives it up.
fn room_in_cgroup(line: &str, read: Read<'_>) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (root, limit_file, used_field) = if controllers.is_empty() {
        ("/sys/fs/cgroup", "memory.max", "anon ")
    } else if controllers.split(',').any(|name| name == "memory") {
        (
            "/sys/fs/cgroup/memory",
            "memory.limit_in_bytes",
            "total_rss ",
        )
    } else {
        return None;
    };
    let room = |group: &Path| {
        let folder = Path::new(root).join(group);
        let limit: usize = read(&folder.join(limit_file))?.trim().parse().ok()?;
        let used = read(&folder.join("memory.stat")).and_then(|stat| field(&stat, used_field));
        Some(limit.saturating_sub(used.unwrap_or(0)))
    };
    Path::new(group.trim_start_matches('/'))
        .ancestors()
        .filter_map(room)
        .min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn headroom_with(files: &[(&str, &str)]) -> Option<usize> {
        headroom_from(&|path| {
            let file = files.iter().find(|(name, _)| Path::new(name) == path)?;
            Some(file.1.to_owned())
        })
    }

    #[test]
    fn the_tightest_limit_counts() {
        assert_eq!(headroom_with(&[]), None);
        let mut files = vec![
            ("/proc/meminfo", "MemTotal: 90 kB\nMemAvailable:   50 kB\n"),
            ("/proc/self/status", "VmSize:\t 2 kB\nVmData:\t 1 kB\n"),
            ("/proc/self/cgroup", "4:cpu,memory:/old\n0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
        ];
        assert_eq!(headroom_with(&files), Some(51_200));
        files.push((
            "/proc/self/limits",
            "Max data size   unlimited  unlimited  bytes\nMax address space  40000  90000  bytes\n",
        ));
        assert_eq!(headroom_with(&files), Some(37_952));
        files.push(("/sys/fs/cgroup/a/memory.max", "30000\n"));
        files.push((
            "/sys/fs/cgroup/a/memory.stat",
            "anon_thp 5\nanon 1000\nfile 20000\n",
        ));
        assert_eq!(headroom_with(&files), Some(29_000));
        files.push(("/sys/fs/cgroup/memory/memory.limit_in_bytes", "20000\n"));
        assert_eq!(headroom_with(&files), Some(20_000));
    }
}
