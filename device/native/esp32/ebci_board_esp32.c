/*
 * The board functions for the original, two-core ESP32 under ESP-IDF 5. This file has never been compiled for one, or run.
 *
 * A write to flash stops every task, and every interrupt that is not wholly in RAM, and ESP-IDF's SPI driver cannot be called
 * from an interrupt. So the interrupt drives the lines itself, which takes a little over 108 us a frame at 2 MHz. It uses core
 * 0's GPIO interrupt, since nanoFramework has core 1's.
 */
#include "ebci_board.h"

#include <driver/gpio.h>
#include <esp_attr.h>
#include <esp_cpu.h>
#include <esp_intr_alloc.h>
#include <esp_rom_sys.h>
#include <esp_timer.h>
#include <freertos/FreeRTOS.h>
#include <freertos/task.h>
#include <soc/gpio_struct.h>

/* The bit of a pin's int_ena that sends its interrupt to core 0. */
#define TO_CORE_0 4

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
static struct ebci_ring *listener;
static uint32_t clock_bit, in_bit, out_bit, select_bit, ready_bit, half_period_cycles;
static intr_handle_t interrupt;
static volatile bool claiming;

static void IRAM_ATTR wait_half_a_period(void)
{
    for (uint32_t start = esp_cpu_get_cycle_count(); esp_cpu_get_cycle_count() - start < half_period_cycles;) {
    }
}

/* SPI mode 1: both sides change their data as the clock rises, and read as it falls. A null `write` sends zeros. */
static void IRAM_ATTR exchange(const uint8_t *write, uint8_t *read, int32_t count)
{
    GPIO.out_w1tc = select_bit;
    for (int32_t i = 0; i < count; i++) {
        uint32_t bits = write ? write[i] : 0;
        for (int32_t left = 8; left > 0; left--) {
            GPIO.out_w1tc = bits & 0x80 ? 0 : out_bit;
            GPIO.out_w1ts = bits & 0x80 ? clock_bit | out_bit : clock_bit;
            wait_half_a_period();
            bits = bits << 1 | ((GPIO.in & in_bit) != 0);
            GPIO.out_w1tc = clock_bit;
            wait_half_a_period();
        }

        read[i] = (uint8_t)bits;
    }

    GPIO.out_w1ts = select_bit;
}

static void IRAM_ATTR on_data_ready(void *unused)
{
    (void)unused;
    GPIO.status_w1tc = ready_bit;
    portENTER_CRITICAL_ISR(&lock);
    if (listener) {
        static uint8_t bytes[EBCI_FRAME_BYTES];
        uint32_t now = (uint32_t)esp_timer_get_time();
        exchange(NULL, bytes, 3 + 3 * listener->channels);
        ebci_ring_put(listener, bytes, now);
    }

    portEXIT_CRITICAL_ISR(&lock);
}

/* An interrupt belongs to the core that asks for it. */
static void claim_interrupt(void *unused)
{
    (void)unused;
    esp_intr_alloc(ETS_GPIO_INTR_SOURCE, ESP_INTR_FLAG_IRAM, on_data_ready, NULL, &interrupt);
    claiming = false;
    vTaskDelete(NULL);
}

int32_t ebci_board_open(int32_t clock, int32_t in, int32_t out, int32_t chip_select, int32_t data_ready, int32_t hertz)
{
    /* Pins 0 to 31 share their registers. */
    if ((uint32_t)(clock | in | out | chip_select | data_ready) > 31 || hertz < 1000000) {
        return EBCI_REFUSED;
    }

    ebci_board_listen(NULL);
    clock_bit = UINT32_C(1) << clock;
    in_bit = UINT32_C(1) << in;
    out_bit = UINT32_C(1) << out;
    select_bit = UINT32_C(1) << chip_select;
    ready_bit = UINT32_C(1) << data_ready;
    half_period_cycles = esp_rom_get_cpu_ticks_per_us() * 500000 / (uint32_t)hertz + 1;
    GPIO.out_w1ts = select_bit;
    GPIO.out_w1tc = clock_bit | out_bit;
    gpio_config_t outputs = {.pin_bit_mask = clock_bit | out_bit | select_bit, .mode = GPIO_MODE_OUTPUT};
    gpio_config_t inputs = {.pin_bit_mask = in_bit | ready_bit, .mode = GPIO_MODE_INPUT, .pull_up_en = GPIO_PULLUP_ENABLE};
    if (gpio_config(&outputs) != ESP_OK || gpio_config(&inputs) != ESP_OK) {
        return EBCI_REFUSED;
    }

    claiming = !interrupt;
    if (claiming && xTaskCreatePinnedToCore(claim_interrupt, "ebci", 3072, NULL, 5, NULL, 0) != pdPASS) {
        return EBCI_REFUSED;
    }

    while (claiming) {
        vTaskDelay(1);
    }

    if (!interrupt) {
        return EBCI_REFUSED;
    }

    GPIO.pin[data_ready].int_type = GPIO_INTR_NEGEDGE;
    GPIO.pin[data_ready].int_ena = TO_CORE_0;
    return 0;
}

void ebci_board_transfer(const uint8_t *write, uint8_t *read, int32_t count)
{
    portENTER_CRITICAL(&lock);
    exchange(write, read, count);
    portEXIT_CRITICAL(&lock);
}

void ebci_board_listen(struct ebci_ring *ring)
{
    portENTER_CRITICAL(&lock);
    listener = ring;
    portEXIT_CRITICAL(&lock);
}
