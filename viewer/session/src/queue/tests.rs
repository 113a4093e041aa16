use std::time::Duration;

use super::*;

/// Makes a queue whose state is a list of numbers, and a way to wait for its next reply.
fn queue(order: Order) -> (Queue<Vec<u32>, Vec<u32>>, Receiver<()>) {
    let (wake, woken) = mpsc::channel();
    let waker: Waker = Arc::new(move || _ = wake.send(()));
    (Queue::new(&waker, order, Vec::new()), woken)
}

fn answers(queue: &mut Queue<Vec<u32>, Vec<u32>>, woken: &Receiver<()>) -> Vec<Result<Vec<u32>, String>> {
    let mut answers = Vec::new();
    while queue.is_busy() {
        woken.recv_timeout(Duration::from_secs(60)).expect("the queue stays busy");
        if let Some(Reply::Done(answer)) = queue.take() {
            answers.push(answer.map_err(|error| error.to_string()));
        }
    }
    answers
}

fn push(queue: &mut Queue<Vec<u32>, Vec<u32>>, number: u32) {
    queue.submit(move |numbers, _| {
        numbers.push(number);
        Ok(numbers.clone())
    });
}

#[test]
fn tasks_run_in_order_on_one_state_though_threads_come_and_go() {
    let (mut queue, woken) = queue(Order::All);
    let mut random = 7u32;
    for number in 0..2000 {
        push(&mut queue, number);
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        if random >> 29 == 0 {
            assert_eq!(answers(&mut queue, &woken).pop(), Some(Ok(Vec::from_iter(0..=number))));
        }
    }
}

#[test]
fn a_task_that_panics_is_an_error_and_the_queue_goes_on() {
    let (mut queue, woken) = queue(Order::All);
    push(&mut queue, 1);
    queue.submit(|numbers, _| Ok(vec![numbers[5]]));
    push(&mut queue, 2);
    let answers = answers(&mut queue, &woken);
    assert!(answers[1].as_ref().is_err_and(|text| text.contains("a bug in Concertina: index out of bounds")));
    assert_eq!(answers[2], Ok(vec![1, 2]));
}

#[test]
fn a_newer_task_cancels_the_older_ones_and_no_queue_waits_for_another() {
    let (mut latest, woken) = queue(Order::Latest);
    let (release, released) = mpsc::channel();
    let (start, started) = mpsc::channel();
    latest.submit(move |_, task| {
        start.send(()).unwrap();
        released.recv().unwrap();
        Ok(vec![task.is_cancelled().into()])
    });
    started.recv().unwrap();
    push(&mut latest, 5);
    push(&mut latest, 6);

    let (mut other, other_woken) = queue(Order::All);
    push(&mut other, 9);
    assert_eq!(answers(&mut other, &other_woken), [Ok(vec![9])]);

    release.send(()).unwrap();
    assert_eq!(answers(&mut latest, &woken), [Ok(vec![1]), Err("cancelled".to_owned()), Ok(vec![6])]);
}
