// Counts the words of its input. The benchmark edits the line that prints.
use std::collections::{BTreeMap, HashMap};
use std::io::{self, BufRead};

fn count(input: impl BufRead) -> io::Result<HashMap<String, usize>> {
    let mut counts = HashMap::new();
    for line in input.lines() {
        for word in line?.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()) {
            *counts.entry(word.to_lowercase()).or_default() += 1;
        }
    }
    Ok(counts)
}

fn main() -> io::Result<()> {
    let counts = count(io::stdin().lock())?;
    let total: usize = counts.values().sum();
    let mut by_count: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    for (word, &times) in &counts {
        by_count.entry(times).or_default().push(word);
    }
    for (times, mut words) in by_count.into_iter().rev() {
        words.sort();
        println!("{:.1}% {}", 100.0 * times as f64 / total as f64, words.join(" "));
    }
    println!("{total} words");
    Ok(())
}
