//! How much memory this process may have, and how much a process has, as Linux tells it.

use std::fs;
use std::path::Path;

/// Beyond `memory.high`, a process is slowed almost to a stop. The last is that of version 1.
const LIMIT_FILES: [&str; 3] = ["memory.max", "memory.high", "memory.limit_in_bytes"];

/// The least of the machine's memory and the limits of this process's control groups.
pub fn limit() -> Option<u64> {
    limit_under(Path::new("/"))
}

fn limit_under(root: &Path) -> Option<u64> {
    let mut limits = Vec::from_iter(kibibytes(&root.join("proc/meminfo"), "MemTotal:"));
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    for line in groups.lines() {
        let (mount, group) = match Vec::from_iter(line.splitn(3, ':'))[..] {
            [_, "", group] => ("sys/fs/cgroup", group),
            [_, controllers, group] if controllers.split(',').any(|it| it == "memory") => {
                ("sys/fs/cgroup/memory", group)
            }
            _ => continue,
        };
        // A limit may be on any group above. In a container, the mount itself is often its own.
        for folder in Path::new(group.trim_start_matches('/')).ancestors() {
            limits.extend(limits_of_group(&root.join(mount).join(folder)));
        }
    }
    limits.into_iter().min()
}

fn limits_of_group(folder: &Path) -> Vec<u64> {
    let mut limits = Vec::new();
    for file in LIMIT_FILES {
        limits.extend(number_after(&folder.join(file), ""));
    }
    // In version 1, this tells of the groups above that a container cannot see.
    let statistics = folder.join("memory.stat");
    limits.extend(number_after(&statistics, "hierarchical_memory_limit "));
    limits
}

/// What a process holds that the system cannot drop or share.
pub fn held_by(process: u32) -> Option<u64> {
    kibibytes(Path::new(&format!("/proc/{process}/status")), "RssAnon:")
}

/// In bytes, the value of a line such as `MemTotal:  1024 kB`.
fn kibibytes(file: &Path, label: &str) -> Option<u64> {
    Some(number_after(file, label)? << 10)
}

/// In the first line that starts with `label`.
fn number_after(file: &Path, label: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(label))?;
    value.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in [("proc/meminfo", "MemTotal:    1000 kB\n")]
            .iter()
            .chain(files)
        {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        limit_under(root.path())
    }

    #[test]
    fn the_least_limit_counts_in_either_version_of_control_groups() {
        assert_eq!(limit_with(&[]), Some(1_024_000));
        let second_version = [
            ("proc/self/cgroup", "0::/pod/allot\n"),
            ("sys/fs/cgroup/pod/allot/memory.max", "max\n"),
            ("sys/fs/cgroup/pod/memory.max", "500\n"),
        ];
        assert_eq!(limit_with(&second_version), Some(500));
        let first_version = [
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/1f\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
        ];
        assert_eq!(limit_with(&first_version), Some(700));
    }

    #[test]
    fn a_soft_limit_counts_and_so_does_that_of_a_hidden_parent() {
        let soft = [
            ("proc/self/cgroup", "0::/\n"),
            ("sys/fs/cgroup/memory.max", "max\n"),
            ("sys/fs/cgroup/memory.high", "400\n"),
        ];
        assert_eq!(limit_with(&soft), Some(400));
        let statistics = "cache 1\nhierarchical_memory_limit 600\nhierarchical_memsw_limit 9\n";
        let hidden = [
            ("proc/self/cgroup", "4:memory:/ecs/task\n"),
            (
                "sys/fs/cgroup/memory/memory.limit_in_bytes",
                "9223372036854771712\n",
            ),
            ("sys/fs/cgroup/memory/memory.stat", statistics),
        ];
        assert_eq!(limit_with(&hidden), Some(600));
    }
}
