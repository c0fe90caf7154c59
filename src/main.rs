fn main() -> std::process::ExitCode {
    objcalc::run()
}
