use relict_macros::include_mad;

fn main() {
    let _ = include_mad!("doubtful.mad", warnings = allow);
    let _ = include_mad!("doubtful.mad");
    let _ = include_mad!("doubtful.mad", warnings = deny);
}
