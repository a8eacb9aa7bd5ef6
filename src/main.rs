fn main() -> std::process::ExitCode {
    allot::run()
}
