//! Having glibc give freed memory back, without which a process would outgrow its budget.

/// glibc raises its threshold for mapped blocks with each one freed, and then keeps the memory of
/// results that have left the cache: up to twice what is in use. Setting the threshold pins it.
/// It must be called before any other thread exists.
pub fn give_back_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "mallopt has no safe wrapper")]
    // SAFETY: it takes two integers and changes one setting of the allocator.
    unsafe {
        const LARGE_BLOCK_BYTES: i32 = 512 << 10;
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BLOCK_BYTES);
    }
}

/// glibc keeps the small blocks that a thread has freed for that thread, and the next large work
/// may run on another.
pub(super) fn give_back_small_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "malloc_trim has no safe wrapper")]
    // SAFETY: it takes an integer, locks what it touches, and releases only free pages.
    unsafe {
        libc::malloc_trim(0);
    }
}
